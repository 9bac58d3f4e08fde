import { Field, Input, Select, Switch } from "@fluentui/react-components";
import { SETTINGS, settingCell, type Definition, type SettingKey } from "../../input/settings/settings.ts";
import { savedPlanNames } from "../../jobs/what-if/saved-plans.ts";
import { capitalised } from "../../report/words.ts";
import { draftError, type WorkbookScan } from "../state.ts";
import { useCommonStyles, usePane } from "./common.tsx";

/** The settings that name a saved plan, and what leaving each blank means. */
const PLAN_PICKERS: Readonly<Partial<Record<SettingKey, string>>> = {
  stayNear: "None",
  first: "Choose a plan",
  second: "Today's inputs",
};

const CHOICE_LABELS: Readonly<Record<string, string | undefined>> = {
  saa: "SAA",
  recommended: "The recommended plan",
  replanned: "Planned again each year",
  current: "Change nothing",
  steady: "The long-run hires and rates",
};

const choiceLabel = (choice: string): string => CHOICE_LABELS[choice] ?? capitalised(choice);

function SettingField({ name, scan }: { readonly name: SettingKey; readonly scan: WorkbookScan }) {
  const styles = useCommonStyles();
  const [pane, { drafts }] = usePane();
  const { label, help, choices, initial, parse }: Definition = SETTINGS[name];
  const text = drafts[name] ?? String(settingCell(scan.inputs.settings[name]));
  const onChange = (_: unknown, { value }: { value: string }) => pane.draft(name, value);
  if (typeof initial === "boolean") {
    return (
      <div>
        <Switch
          label={label}
          checked={parse(text) === true}
          onChange={(_, { checked }) => pane.draft(name, checked ? "Yes" : "No")}
        />
        <p className={styles.quiet}>{help}</p>
      </div>
    );
  }
  const blank = PLAN_PICKERS[name];
  const plans = [...new Set([...savedPlanNames(scan.outline), text])].filter(Boolean);
  const options = blank
    ? [["", blank], ...plans.map((plan) => [plan, plan])]
    : choices && [
        ...(initial === undefined ? [["", "Not set"]] : []),
        ...choices.map((choice) => [choice, choiceLabel(choice)]),
      ];
  return (
    <Field label={label} hint={help} validationMessage={draftError(name, drafts[name])}>
      {options ? (
        <Select className={styles.narrow} value={text} onChange={onChange}>
          {options.map(([value, shown]) => (
            <option key={value} value={value}>
              {shown}
            </option>
          ))}
        </Select>
      ) : (
        <Input value={text} onChange={onChange} />
      )}
    </Field>
  );
}

export function SettingFields({ keys, scan }: { readonly keys: readonly SettingKey[]; readonly scan: WorkbookScan }) {
  return keys.map((key) => <SettingField key={key} name={key} scan={scan} />);
}
