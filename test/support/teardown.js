import { rmSync } from "node:fs";

export default function teardown() {
  rmSync(process.env.OFM_SCRATCH, { recursive: true, force: true });
}
