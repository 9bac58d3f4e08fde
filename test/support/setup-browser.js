import { ensureBrowser } from "./browser.js";

/** Before any test starts, so that two of them do not both install one. */
export default function setup() {
  ensureBrowser();
}
