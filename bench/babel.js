import babel from "@babel/core";
import breakIf from "babel-plugin-break-if";

const options = { configFile: false, babelrc: false, sourceType: "unambiguous", compact: false };
const withPlugin = [breakIf];

/** Babel does nothing else here, so the plugin's share is as large as it can be. */
export function transform(source, usesPlugin, sourceMaps = false) {
  return babel.transformSync(source, { ...options, sourceMaps, plugins: usesPlugin ? withPlugin : [] }).code;
}
