import { Button, Field, Input, Select, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import type { ChangeRow } from "../../input/ahead/what-ifs.ts";
import type { Inputs } from "../../input/inputs.ts";
import { GRADES } from "../../model/grades.ts";
import { NEW_ROW, changesFor, hasScope, nameError, rowError, sourcesFor, type WhatIfDraft } from "../what-if-draft.ts";
import { useCommonStyles, usePane } from "./common.tsx";

const useStyles = makeStyles({
  change: {
    margin: 0,
    padding: tokens.spacingHorizontalS,
    border: `1px solid ${tokens.colorNeutralStroke2}`,
    borderRadius: tokens.borderRadiusMedium,
  },
  pair: { display: "grid", gridTemplateColumns: "repeat(2, minmax(0, 1fr))", gap: tokens.spacingHorizontalS },
});

const AMOUNTS: Readonly<Record<string, readonly [label: string, hint: string]>> = {
  Authorizations: ["Change by (%)", "-10 is a cut of a tenth."],
  Retention: ["Change by (points)", "-3 turns a rate of 90% into 87%."],
  Hires: ["Most hires a year", "For the whole corps."],
  "Training seats": ["Most seats a year", "For the whole corps."],
  Budget: ["Most dollars a year", "In full, such as 150,000,000."],
};

interface ChoiceProps {
  readonly label: string;
  readonly value: string;
  readonly options: readonly string[];
  /** What choosing none of them is called. */
  readonly blank?: string;
  readonly onChoose: (value: string) => void;
}

function Choice({ label, value, options, blank, onChoose }: ChoiceProps) {
  const styles = useCommonStyles();
  return (
    <Field label={label}>
      <Select className={styles.narrow} value={value} onChange={(_, data) => onChoose(data.value)}>
        {blank && <option value="">{blank}</option>}
        {options.map((option) => (
          <option key={option}>{option}</option>
        ))}
      </Select>
    </Field>
  );
}

interface Props {
  readonly draft: WhatIfDraft;
  readonly inputs: Inputs;
}

function ChangeFields({ draft, inputs, index }: Props & { readonly index: number }) {
  const styles = useStyles();
  const common = useCommonStyles();
  const [pane] = usePane();
  const row = draft.rows[index];
  const replace = (...rows: ChangeRow[]) =>
    pane.draftWhatIf({ ...draft, rows: draft.rows.flatMap((each, at) => (at === index ? rows : each)) });
  const { specialties, immaterial } = inputs.corps;
  const codesFor = (change: string) =>
    [...specialties, ...(change === "Authorizations" ? immaterial : [])]
      .sort((a, b) => a.position - b.position)
      .map(({ code }) => code);
  const switchTo = (Change: string) => {
    const kept = hasScope({ ...row, Change }) && hasScope(row) && (!row.AOC || codesFor(Change).includes(row.AOC));
    replace({ ...(kept ? row : NEW_ROW), Change, Source: undefined });
  };
  const sources = sourcesFor(inputs, row);
  const [label, hint] = AMOUNTS[row.Change];
  return (
    <fieldset className={mergeClasses(common.tight, styles.change)}>
      <legend className={common.subheading}>Change {index + 1}</legend>
      <Choice label="What changes" value={row.Change} options={changesFor(inputs)} onChoose={switchTo} />
      {hasScope(row) && (
        <div className={styles.pair}>
          <Choice
            label="AOC"
            value={row.AOC}
            blank="All"
            options={codesFor(row.Change)}
            onChoose={(AOC) => replace({ ...row, AOC })}
          />
          <Choice
            label="Grade"
            value={row.Grade}
            blank="All"
            options={[...GRADES, "Company"]}
            onChoose={(Grade) => replace({ ...row, Grade })}
          />
        </div>
      )}
      {sources.length > 0 && (
        <Choice
          label="Source"
          value={row.Source ?? ""}
          blank="All"
          options={sources}
          onChoose={(source) => replace({ ...row, Source: source || undefined })}
        />
      )}
      <Field label={label} hint={hint} validationMessage={row.Amount.trim() ? rowError(draft, index) : undefined}>
        <Input value={row.Amount} onChange={(_, { value }) => replace({ ...row, Amount: value })} />
      </Field>
      {draft.rows.length > 1 && (
        <Button className={common.aside} size="small" onClick={() => replace()}>
          Remove change {index + 1}
        </Button>
      )}
    </fieldset>
  );
}

/** Builds a what-if of several changes, each with its own scope. */
export function WhatIfFields({ draft, inputs }: Props) {
  const styles = useCommonStyles();
  const [pane] = usePane();
  const names = inputs.whatIfs.map(({ name }) => name);
  return (
    <>
      {names.length > 0 && (
        <Choice
          label="What-if"
          value={draft.from ?? ""}
          blank="A new one"
          options={names}
          onChoose={(name) => pane.draftWhatIf(name)}
        />
      )}
      <Field
        label="Name"
        hint="Running keeps it on the What-ifs sheet. A new name makes a copy."
        validationMessage={nameError(draft, inputs)}
      >
        <Input value={draft.name} onChange={(_, { value }) => pane.draftWhatIf({ ...draft, name: value })} />
      </Field>
      {draft.rows.map((_, index) => (
        <ChangeFields key={index} draft={draft} inputs={inputs} index={index} />
      ))}
      <Button className={styles.aside} onClick={() => pane.draftWhatIf({ ...draft, rows: [...draft.rows, NEW_ROW] })}>
        Add a change
      </Button>
    </>
  );
}
