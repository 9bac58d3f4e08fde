import { Field, Input, Select, Switch } from "@fluentui/react-components";
import { SETTINGS, settingCell, type Definition, type SettingKey } from "../../input/settings/settings.ts";
import { savedPlanNames } from "../../jobs/what-if/saved-plans.ts";
import { asListed } from "../../model/corps.ts";
import { capitalised } from "../../report/words.ts";
import { draftError, type WorkbookScan } from "../state.ts";
import { useCommonStyles, usePane } from "./common.tsx";

const savedPlans = ({ outline }: WorkbookScan) => savedPlanNames(outline);
const aocCodes = ({ inputs: { corps } }: WorkbookScan) => asListed(corps).map((aoc) => corps.specialties[aoc].code);

interface Picker {
  /** What choosing none of them means. */
  readonly blank: string;
  readonly namesIn: (scan: WorkbookScan) => string[];
}

/** The settings that name something in the workbook. */
const PICKERS: Readonly<Partial<Record<SettingKey, Picker>>> = {
  stayNear: { blank: "None", namesIn: savedPlans },
  first: { blank: "Choose a plan", namesIn: savedPlans },
  second: { blank: "Today's inputs", namesIn: savedPlans },
  aoc: { blank: "The whole corps", namesIn: aocCodes },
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
  const picker = PICKERS[name];
  const names = [...new Set([...(picker?.namesIn(scan) ?? []), text])].filter(Boolean);
  const options = picker
    ? [["", picker.blank], ...names.map((each) => [each, each])]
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
