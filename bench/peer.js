import { pythonWith } from "../test/support/python.js";
import { inCheckout, timed } from "./measure.js";

const python = await pythonWith("bench", ["numpy", "scipy", "numba", "pyarrow", "arch"]);

/** Runs a script of peers/, and gives what it prints. */
export const peer = (script, ...args) =>
  JSON.parse(timed(python, [inCheckout(`bench/peers/${script}`), ...args]).stdout);
