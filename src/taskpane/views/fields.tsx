import { Field, Input, Select, Switch } from "@fluentui/react-components";
import { SETTINGS, settingCell, type Definition, type SettingKey } from "../../input/settings/settings.ts";
import { savedPlanNames } from "../../jobs/what-if/saved-plans.ts";
import { capitalised } from "../../report/words.ts";
import { draftError, type Survey } from "../state.ts";
import { useCommonStyles, usePane } from "./common.tsx";

/** The settings that name a saved plan, and what leaving each blank means. */
const PLAN_PICKERS: Readonly<Partial<Record<SettingKey, string>>> = {
  stayNear: "None",
  first: "Choose a plan",
  second: "Today's inputs",
};

const CHOICES: Readonly<Record<string, string | undefined>> = {
  saa: "SAA",
  recommended: "The recommended plan",
  current: "Change nothing",
  steady: "Solve's steady hires and rates",
};

const titled = (choice: string): string => CHOICES[choice] ?? capitalised(choice);

export function SettingField({ name, survey }: { readonly name: SettingKey; readonly survey: Survey }) {
  const styles = useCommonStyles();
  const [pane, { drafts }] = usePane();
  const { label, help, choices, initial }: Definition = SETTINGS[name];
  const text = drafts[name] ?? String(settingCell(survey.inputs.settings[name]));
  const onChange = (_: unknown, { value }: { value: string }) => pane.draft(name, value);
  if (typeof initial === "boolean") {
    return (
      <div>
        <Switch
          label={label}
          checked={text === "Yes"}
          onChange={(_, { checked }) => pane.draft(name, checked ? "Yes" : "No")}
        />
        <p className={styles.quiet}>{help}</p>
      </div>
    );
  }
  const blank = PLAN_PICKERS[name];
  const plans = [...new Set([...savedPlanNames(survey.outline), text])].filter(Boolean);
  const options = blank
    ? [["", blank], ...plans.map((plan) => [plan, plan])]
    : choices && [
        ...(initial === undefined ? [["", "Not set"]] : []),
        ...choices.map((choice) => [choice, titled(choice)]),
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
