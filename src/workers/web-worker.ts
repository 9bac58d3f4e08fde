import { expose } from "comlink";
import { locateSolver } from "../solver/highs.ts";
import { perform } from "./perform.ts";

locateSolver(new URL("highs/runtime", import.meta.url).href);
expose(perform);
