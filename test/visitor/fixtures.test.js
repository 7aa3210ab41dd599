import { join } from "node:path";
import breakIf from "babel-plugin-break-if";
import { pluginTester } from "babel-plugin-tester/pure";
import { babel7, babel8, oldestBabel } from "../support/hosts.js";
import { fixtures } from "../support/fixtures.js";

for (const babel of [babel7, babel8, oldestBabel]) {
  for (const form of ["break-if", "angle-brackets", "step", "repeat", "continue-here", "errors"]) {
    pluginTester({
      babel: babel.core,
      plugin: breakIf,
      title: `${form} on ${babel.name}`,
      fixtures: join(fixtures, form),
    });
  }
}
