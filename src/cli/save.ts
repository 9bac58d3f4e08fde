import { seemsOpen, writeOutput } from "../files/files.ts";
import { tell } from "./print.ts";

/** Writes a file and says so. On a Mac or a shared drive that succeeds even while the file is open. */
export async function save(path: string, content: Uint8Array): Promise<void> {
  await writeOutput(path, content);
  tell(`Wrote ${path}.`);
  if (await seemsOpen(path)) {
    tell(
      `warning: ${path} seems to be open, since its lock file is beside it. Close it without saving and open it again, or the old version will replace this one.`,
    );
  }
}
