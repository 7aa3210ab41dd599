// The entry point of `break-if init`: sets up the scripts and the tools of each package.
import { join } from "node:path";
import { packageManagerOf } from "../../hosts/package-manager.ts";
import { setUpBiome } from "./biome.ts";
import { findMembers } from "./member.ts";
import { setUpScripts } from "./scripts.ts";
import { OUR_PACKAGE, Setup } from "./setup.ts";
import { setUpTools } from "./tools.ts";
import { setUpTsconfigs, setUpTypeScriptRange } from "./typescript.ts";

/** Works out all changes to the project in `root`, and writes none. `next` is the install command to run afterwards. */
export function planSetup(root: string): { setup: Setup; next: string | undefined } {
  const setup = new Setup(root);
  const members = findMembers(setup);
  const [rootMember] = members;
  if (!rootMember) return { setup, next: undefined };

  for (const member of members) {
    setUpScripts(member);
    setUpTypeScriptRange(member);
    setUpTools(member);
    setUpTsconfigs(member);
  }
  setUpBiome(members);
  if (!setup.hasCompiler) {
    const message = "no build tool was recognised. Something must compile the syntax, such as Babel with:";
    setup.note(join(root, "package.json"), message, ['"plugins": ["break-if"]']);
  }

  const { install, addDev, needsAllowBuild } = packageManagerOf(root);
  if (rootMember.hasDependency(OUR_PACKAGE)) return { setup, next: install };
  const add = `${addDev} ${OUR_PACKAGE}${needsAllowBuild ? " --allow-build=esbuild" : ""}`;
  // Adding a package to the root of a workspace may not install the dependencies of its members.
  return { setup, next: members.length > 1 ? `${add} && ${install}` : add };
}
