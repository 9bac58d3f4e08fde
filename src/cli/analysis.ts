import { InvalidArgumentError, Option, type Command } from "commander";
import { extname } from "node:path";
import { checkOutput, openInput, writeOutput } from "../files/files.ts";
import { SETTINGS, settingCell, type Definition, type SettingKey, type Settings } from "../input/settings/settings.ts";
import { settingsOf, type Job } from "../jobs/job.ts";
import { finishJob, prepareJob, publish } from "../jobs/run.ts";
import { runnerOf } from "../jobs/tasks.ts";
import { joined } from "../report/words.ts";
import type { ModelFormat } from "../solver/export.ts";
import { UsageError } from "../workbook/workbook.ts";
import { ThreadPool } from "../workers/node.ts";
import { progressBar, reportText, say, sayJson, tell, tellProblems } from "./print.ts";
import { save } from "./save.ts";

export const EXIT = { done: 0, other: 1, badInput: 2, noPlan: 3 } as const;

export const INPUT = "an .xlsx or .xlsm workbook, or a folder of CSV files";

interface Flags extends Record<string, unknown> {
  readonly json?: boolean;
  readonly out?: string;
  readonly exportModel?: string;
  readonly slides?: string;
  readonly saveSettings?: boolean;
  readonly workers?: number;
}

function optionsFor(key: SettingKey): Option[] {
  const { flag, help, initial, parse, expects, perRun }: Definition = SETTINGS[key];
  if (typeof initial === "boolean") {
    return [new Option(`--${flag}`, help), ...(perRun ? [] : [new Option(`--no-${flag}`).hideHelp()])];
  }
  const defaultNote = initial === undefined ? "" : ` (default ${settingCell(SETTINGS[key].initial)})`;
  const option = new Option(`--${flag} <value>`, help + defaultNote).argParser((text) => {
    const value = parse(text.trim());
    if (value === undefined) throw new InvalidArgumentError(`Enter ${expects}.`);
    return value;
  });
  return [option];
}

function parseWorkers(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > 64)
    throw new InvalidArgumentError("Enter a whole number from 1 to 64.");
  return Number(text);
}

export const workersOption = (): Option =>
  new Option("--workers <count>", "how many threads to use; results are the same").argParser(parseWorkers);

async function run(job: Job, input: string, flags: Flags, settings: Partial<Settings>): Promise<number> {
  const started = performance.now();
  const { out, exportModel, slides, saveSettings } = flags;
  if (out === undefined && (saveSettings || settings.adopt || settings.draft || job.onlyWrites)) {
    throw new UsageError("That is kept in the workbook, so give --out FILE.xlsx. It may be the input itself.");
  }
  const pool = new ThreadPool(flags.workers);
  const bar = progressBar();
  try {
    const opened = await openInput(input, pool.run);
    if (out !== undefined) await checkOutput(out, [opened.extension]);
    if (exportModel !== undefined) await checkOutput(exportModel, [".lp", ".mps"]);
    if (slides !== undefined) await checkOutput(slides, [".pptx"]);
    const request = {
      workbook: opened.workbook,
      engine: pool.engine(bar.progress),
      settings,
      saveSettings,
      slides: slides !== undefined,
    };
    const runner = await runnerOf(job);
    const context = await prepareJob(job, request);
    if (exportModel !== undefined && runner.exportModel) {
      await writeOutput(
        exportModel,
        await runner.exportModel(context, extname(exportModel).slice(1).toLowerCase() as ModelFormat),
      );
    }
    const { result, problems, changes } = await finishJob(job, context, request);
    bar.stop();
    tellProblems(problems);
    const isUnreported = (warning: string) => !problems.some(({ message }) => message.startsWith(warning));
    for (const warning of result.warnings?.filter(isUnreported) ?? []) tell(`warning: ${warning}`);
    if (out !== undefined && (result.sheets.length > 0 || result.afterwards)) {
      const copy = await opened.copy();
      await publish(copy, changes);
      await save(out, copy.bytes as Uint8Array);
    } else if (out !== undefined) tell(`${out} was not written, since there is no plan.`);
    if (slides !== undefined && result.deck) {
      await save(slides, (await import("../workbook/slides/write.ts")).pptxOf(result.deck));
    } else if (slides !== undefined) tell(`${slides} was not written, since there is no plan.`);
    if (result.offer) {
      const { label, setting, confirm } = result.offer;
      tell(joined(`${label}: add --${SETTINGS[setting].flag} --out FILE.xlsx.`, confirm));
    }
    if (flags.json) sayJson(result.json);
    else say(reportText(result));
    tell(`Took ${((performance.now() - started) / 1000).toFixed(1)} s.`);
    return result.verdict === "no-plan" ? EXIT.noPlan : EXIT.done;
  } finally {
    bar.stop();
    pool.close();
  }
}

export function addAnalysis(program: Command, name: string, job: Job): void {
  const command = program.command(name).description(job.summary).argument("<input>", INPUT);
  const options = settingsOf(job).map((key) => ({ key, options: optionsFor(key) }));
  for (const option of options.flatMap((each) => each.options)) command.addOption(option);
  if (job.exportsModel) command.option("--export-model <file>", "write the model as .lp or .mps");
  if (job.makesSlides) command.option("--slides <file>", "write the briefing as a PowerPoint deck");
  command
    .option("--json", "print one JSON object")
    .option("--out <file>", "write the input workbook plus the result sheets")
    .option("--save-settings", "with --out, keep this run's flags in the Settings sheet")
    .addOption(workersOption())
    .action(async (input: string, flags: Flags) => {
      const given = options.map(({ key, options: [option] }) => [key, flags[option.attributeName()]]);
      const settings = Object.fromEntries(given.filter(([, value]) => value !== undefined)) as Partial<Settings>;
      process.exitCode = await run(job, input, flags, settings);
    });
}
