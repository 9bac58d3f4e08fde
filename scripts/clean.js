// tsc leaves the output of deleted sources behind.
import { rmSync } from "node:fs";

rmSync(new URL("../dist/node", import.meta.url), { recursive: true, force: true });
