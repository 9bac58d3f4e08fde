// Writes the manifest that `npm start` sideloads.
import { writeFileSync } from "node:fs";
import { manifest } from "./manifest.js";

writeFileSync(new URL("../manifest.xml", import.meta.url), manifest());
