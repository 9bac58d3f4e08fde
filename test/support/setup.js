import { ensureBrowser } from "./browser.js";
import { scratch } from "./tables.js";

export default function setup() {
  process.env.OFM_SCRATCH = scratch();
  ensureBrowser();
}
