// `node bench/bare.js MODEL.lp` only loads HiGHS and solves the model, which is the least that a command could do.
import loadHighs from "highs";
import { readFileSync } from "node:fs";

const highs = await loadHighs();
console.log(highs.solve(readFileSync(process.argv[2], "utf8"), { mip_rel_gap: 0, mip_abs_gap: 1e-6 }).ObjectiveValue);
