import { expose } from "comlink";
import { locateSolver } from "../solver/highs.ts";
import { locateExcelize } from "../workbook/xlsx/excelize.ts";
import { perform } from "./perform.ts";

locateSolver(new URL("highs/runtime", import.meta.url).href);
locateExcelize(new URL("excelize-wasm/excelize.wasm.gz", import.meta.url).href);
expose(perform);
