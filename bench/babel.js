import babel from "@babel/core";
import { timed } from "./measure.js";

const options = { configFile: false, babelrc: false, sourceType: "unambiguous", compact: false };
const withPlugin = ["break-if"];

/** Babel does nothing else here, so the plugin's share is as large as it can be. */
export function transform(source, usesPlugin, sourceMaps = false) {
  return babel.transformSync(source, { ...options, sourceMaps, plugins: usesPlugin ? withPlugin : [] }).code;
}

/** Starts from a collected heap, so that neither side pays for the other's garbage. */
export const timedAlone = (action) => () => (globalThis.gc(), timed(action)());
