import { Button, Field, Select } from "@fluentui/react-components";
import { useState } from "react";
import { hasErrorsIn } from "../../../input/problems.ts";
import { hasTable } from "../../../input/sheets/locate.ts";
import type { Extract } from "../../../jobs/start/suggest.ts";
import { goalTarget } from "../../../model/corps.ts";
import { listed } from "../../../model/listed.ts";
import { counted, joined, said } from "../../../report/words.ts";
import { planNow } from "../../planning.ts";
import type { WorkbookScan } from "../../state.ts";
import { Banner, useCommonStyles, usePane } from "../common.tsx";
import { ConfirmedButton } from "../confirm.tsx";
import { Steps, TableLink, type Step } from "./steps.tsx";

function SheetPicker({
  table,
  what,
  scan,
}: {
  readonly table: Extract;
  readonly what: string;
  readonly scan: WorkbookScan;
}) {
  const styles = useCommonStyles();
  const [pane, { busy }] = usePane();
  const [picked, setPicked] = useState<string>();
  const { free = [], [table]: suggested = "" } = scan.suggestions ?? {};
  const sheet = picked !== undefined && free.includes(picked) ? picked : suggested;
  if (free.length === 0) return null;
  return (
    <div className={styles.tight}>
      <Field label={`Sheet with the ${what}`}>
        <Select value={sheet} onChange={(_, { value }) => setPicked(value)}>
          <option value="">Choose a sheet</option>
          {free.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </Select>
      </Field>
      <Button
        disabledFocusable={busy !== undefined || sheet === ""}
        onClick={() => void pane.pointTableAt(table, { sheet })}
      >
        Use as the {what}
      </Button>
    </div>
  );
}

export function positionsText({ inputs: { corps } }: WorkbookScan): string {
  const all = goalTarget(corps, "Total");
  const codes = listed(
    corps.specialties.map(({ code }) => code),
    6,
  );
  return `${counted(all, "position")}, for ${counted(corps.specialties.length, "AOC")}: ${codes}.`;
}

/** The checklist for starting from an authorization document and year-end rosters, with nothing to type. */
export function FromExtracts({ scan }: { readonly scan: WorkbookScan }) {
  const [pane, { results }] = usePane();
  const { corps, locations, problems } = scan.inputs;
  const rosters = locations.filter(({ table }) => table === "History").map(({ sheet }) => sheet);
  const rates = results.rates?.result;
  const drafted = corps.entries.length > 0 && results.rates?.result.findings.review;
  const hasPositions = corps.specialties.length > 0 && !hasErrorsIn(problems, "Authorizations");
  const isFound = hasTable(scan.inputs, "Authorizations");
  const steps: Step[] = [
    {
      title: "The authorization document",
      done: hasPositions,
      text: hasPositions
        ? positionsText(scan)
        : isFound
          ? "It cannot be read yet."
          : "Paste it on a sheet named Authorizations, or say which sheet has it.",
      actions: !isFound && <SheetPicker table="Authorizations" what="authorizations" scan={scan} />,
    },
    {
      title: "Year-end rosters",
      done: rosters.length > 0,
      text:
        rosters.length > 0
          ? `On ${listed(rosters)}.`
          : "Two years at least, and six if you have them. Paste them on a sheet named Roster History, or on one for each year, such as FY25.",
      actions: rosters.length === 0 && <SheetPicker table="History" what="rosters" scan={scan} />,
      independent: true,
    },
    {
      title: "Estimate the rates",
      done: rates !== undefined,
      text: rates
        ? (rates.findings.estimates ?? rates.findings.main)
        : "How many officers stay each year, and how the corps has hired and promoted. No input is changed.",
      actions: (
        <ConfirmedButton
          primary
          label="Estimate rates"
          act={() => void pane.run("rates", {}, { withoutSheets: true })}
        />
      ),
    },
    {
      title: "Draft the inputs",
      done: Boolean(drafted),
      text: drafted
        ? rates?.findings.main
        : joined(
            "Writes Accessions, Promotions, the rates and today's inventory, as the rosters show them.",
            rates?.findings.sources,
          ),
      actions: (
        <ConfirmedButton
          primary
          label="Draft the inputs"
          confirm={rates?.offer?.confirm}
          act={() => void pane.run("rates", { draft: true }, { withoutSheets: true })}
        />
      ),
    },
    {
      title: "Look them over, and plan",
      done: false,
      text: drafted ? (
        <>
          {drafted} They are on <TableLink table="Accessions" scan={scan} /> and{" "}
          <TableLink table="Promotions" scan={scan} />.
        </>
      ) : (
        "Set the bounds on hires and the boards' bands to what the corps may do."
      ),
      actions: <ConfirmedButton primary label="Plan" act={() => void planNow(pane)} />,
    },
  ];
  return (
    <>
      <Steps steps={steps} />
      {said(rates?.findings.credit, rates?.findings.needed, ...(rates?.warnings ?? [])).map((warning) => (
        <Banner key={warning} intent="warning">
          {warning}
        </Banner>
      ))}
    </>
  );
}
