import { Command, Option } from "commander";
import { JOBS } from "../jobs/jobs.ts";
import { STARTERS } from "../jobs/start/starters.ts";
import { VERSION } from "../version.ts";
import { INPUT, addAnalysis, workersOption } from "./analysis.ts";
import { rollUpCommand } from "./roll-up.ts";
import { serve } from "./serve.ts";
import { check, dateRows, example, mailCopy } from "./workbooks.ts";

export const program = new Command("ofm")
  .description("Objective Force: plan officer hires and promotions so that a 30-year force fills its positions.")
  .version(VERSION)
  .exitOverride()
  .addHelpText("after", "\nExit status: 0 done, 2 bad input or usage, 3 no feasible plan, 1 other.");

program
  .command("example")
  .description("Writes a workbook to start from.")
  .argument("<file>", "the .xlsx file to write")
  .addOption(new Option("--corps <name>", "which inputs it holds").choices(STARTERS).default("specialist"))
  .option("--force", "replace the file if it exists")
  .action(example);
program
  .command("check")
  .description("Lists every problem in the inputs, each with its cell.")
  .argument("<input>", INPUT)
  .option("--json", "print one JSON object")
  .action(check);
for (const [name, job] of Object.entries(JOBS)) addAnalysis(program, name, job);
program
  .command("roll-up")
  .description("Strength, fill, mission and cost of several corps, each and in total.")
  .argument("<inputs...>", `for each corps, ${INPUT}`)
  .option("--json", "print one JSON object")
  .option("--out <file>", "write the roll-up as a new workbook")
  .option("--slides <file>", "write the roll-up as a PowerPoint deck")
  .addOption(workersOption())
  .action(rollUpCommand);
program
  .command("date-rows")
  .description("Turns each row's Plan year into a Fiscal year, so that it stays put when the year moves on.")
  .argument("<input>", INPUT)
  .requiredOption("--year-1 <year>", "the fiscal year that Plan year 1 stands for, such as FY28")
  .requiredOption("--out <file>", "the workbook to write; it may be the input itself")
  .action(dateRows);
program
  .command("mail-copy")
  .description("Writes a copy for mailing: the inputs and results, with no rosters or other lists of people.")
  .argument("<input>", INPUT)
  .requiredOption("--out <file>", "the copy")
  .action(mailCopy);
program
  .command("serve")
  .description("Serves the pane to a browser on this machine, for use without Excel.")
  .option("--port <port>", "0 picks a free one", "8030")
  .action(serve);
