import { Button, Field, Input, Link, Select, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useEffect, useRef, useState } from "react";
import type { RowError } from "../../../input/ahead/what-ifs.ts";
import type { Inputs } from "../../../input/inputs.ts";
import { removeOption, saveOption } from "../../options/actions.ts";
import { errorsIn, fieldsOf, kindsFor, nameError, nameOf, newChange, settled } from "../../options/draft.ts";
import type { ChangeDraft, OptionDraft } from "../../options/draft.ts";
import type { Choices, OptionField } from "../../options/fields.ts";
import { useCommonStyles, usePane } from "../common.tsx";

const useStyles = makeStyles({
  card: {
    padding: tokens.spacingHorizontalM,
    border: `1px solid ${tokens.colorNeutralStroke2}`,
    borderRadius: tokens.borderRadiusMedium,
  },
  change: { margin: 0, padding: 0, border: "none", gap: tokens.spacingVerticalS },
});

interface FieldProps {
  readonly field: OptionField;
  readonly choices?: Choices;
  readonly value: string;
  readonly error?: string;
  readonly set: (value: string) => void;
}

function OptionFieldView({ field: { label, hint, blank }, choices, value, error, set }: FieldProps) {
  const styles = useCommonStyles();
  return (
    <Field label={label} hint={hint} validationMessage={error}>
      {choices ? (
        <Select className={styles.narrow} value={value} onChange={(_, data) => set(data.value)}>
          {(blank !== undefined || !value) && <option value="">{blank ?? "Choose…"}</option>}
          {/* The sheet allows some values that the builder does not offer. */}
          {value && !choices.some(([each]) => each === value) && <option>{value}</option>}
          {choices.map(([each, shown]) => (
            <option key={each} value={each}>
              {shown}
            </option>
          ))}
        </Select>
      ) : (
        <Input className={styles.narrow} value={value} onChange={(_, data) => set(data.value)} />
      )}
    </Field>
  );
}

interface ChangeProps {
  readonly change: ChangeDraft;
  readonly number: number;
  readonly inputs: Inputs;
  readonly error?: RowError;
  /** With nothing, removes it. */
  readonly replace: (change?: ChangeDraft) => void;
}

function ChangeFields({ change, number, inputs, error, replace }: ChangeProps) {
  const styles = useStyles();
  const common = useCommonStyles();
  const { kind, row } = change;
  const kinds = [...new Set([...kindsFor(inputs), kind])];
  const fields = fieldsOf(change, inputs);
  const isInField = fields.some(({ field }) => field.column === error?.column);
  return (
    <fieldset className={mergeClasses(common.tight, styles.change)} aria-label={`Change ${number}`}>
      <Field label={number === 1 ? "What to do" : "And also"} validationMessage={isInField ? undefined : error?.text}>
        <Select
          className={common.narrow}
          autoFocus
          value={kind.title}
          onChange={({ target }) => replace(newChange(inputs, kinds[target.selectedIndex]))}
        >
          {kinds.map(({ title }) => (
            <option key={title}>{title}</option>
          ))}
        </Select>
      </Field>
      {fields.map(({ field, choices }) => (
        <OptionFieldView
          key={field.column}
          field={field}
          choices={choices}
          value={row[field.column] ?? ""}
          error={error?.column === field.column ? error.text : undefined}
          set={(value) => {
            const edited = { kind, row: { ...row, [field.column]: value } };
            replace(choices ? settled(edited, inputs) : edited);
          }}
        />
      ))}
      {number > 1 && (
        <Link className={common.aside} type="button" onClick={() => replace()}>
          Remove this change
        </Link>
      )}
    </fieldset>
  );
}

/** Builds an option of one or more changes. Errors are shown once the user has tried to save it. */
export function OptionBuilder({ draft, inputs }: { readonly draft: OptionDraft; readonly inputs: Inputs }) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [pane, { busy }] = usePane();
  const form = useRef<HTMLFormElement>(null);
  const [refusals, setRefusals] = useState(0);
  useEffect(() => form.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus(), [refusals]);
  const { replaces, changes } = draft;
  const errors = refusals > 0 ? errorsIn(draft, inputs) : [];
  const edit = (edits: Partial<OptionDraft>) => pane.set({ option: { ...draft, ...edits } });
  const save = (andRun: boolean) => {
    if (nameError(draft, inputs) || errorsIn(draft, inputs).some(Boolean)) setRefusals(refusals + 1);
    else void saveOption(pane, draft, andRun);
  };
  const isBusy = busy !== undefined;
  return (
    <form
      ref={form}
      className={mergeClasses(common.stack, styles.card)}
      aria-label={replaces ? `Edit ${replaces}` : "New option"}
      onSubmit={(event) => {
        event.preventDefault();
        save(true);
      }}
    >
      {changes.map((change, index) => (
        <ChangeFields
          key={index}
          change={change}
          number={index + 1}
          inputs={inputs}
          error={errors.at(index)}
          replace={(next) => edit({ changes: changes.flatMap((each, at) => (at === index ? (next ?? []) : each)) })}
        />
      ))}
      <Link className={common.aside} type="button" onClick={() => edit({ changes: [...changes, newChange(inputs)] })}>
        Add another change to this option
      </Link>
      <Field
        label="Name"
        hint="Optional. It is shown in tables and on slides."
        validationMessage={nameError(draft, inputs)}
      >
        <Input
          className={common.narrow}
          value={draft.name}
          placeholder={changes[0].row.Amount && nameOf({ ...draft, name: "" }, inputs)}
          onChange={(_, { value }) => edit({ name: value })}
        />
      </Field>
      <Button type="submit" appearance="primary" disabledFocusable={isBusy}>
        Save and compare
      </Button>
      <div className={common.row}>
        <Button size="small" disabledFocusable={isBusy} onClick={() => save(false)}>
          Save only
        </Button>
        {replaces && (
          <Button size="small" disabledFocusable={isBusy} onClick={() => void removeOption(pane, replaces)}>
            Delete
          </Button>
        )}
        <Button size="small" onClick={() => pane.set({ option: undefined })}>
          Close
        </Button>
      </div>
    </form>
  );
}
