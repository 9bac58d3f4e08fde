import { createRequire } from "node:module";
import { locateExcelize } from "./excelize.ts";

locateExcelize(createRequire(import.meta.url).resolve("excelize-wasm/excelize.wasm.gz"));
