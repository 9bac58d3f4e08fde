import { setFlagsFromString } from "node:v8";

/** Tests load HiGHS hundreds of times for small solves. V8 would spend longer optimising it than running it. */
export const LAZY_OPTIMISER = "--wasm-tiering-budget=200000000";

setFlagsFromString(LAZY_OPTIMISER);
