// Biome cannot parse the syntax, but still applies fixes to a file that it has misread. This file edits Biome's
// configs, so that `biome --write` skips the fixes that would damage a form.
//
// A layer is the JSON value of one config, of a config that it extends, or of one of its `overrides`. Lists of layers
// start with the one that takes precedence.
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { foldersUpFrom } from "../../hosts/files.ts";
import { LeftAloneError, type ConfigFile } from "./config-file.ts";
import { setValue, type KeyPath } from "./edits.ts";
import { stringsOf, valueAt, type Member } from "./member.ts";

interface DamagingRule {
  group: string;
  name: string;
  /** The value that we give to the rule's `fix` setting. With either, a plain `--write` skips the fix. */
  fix: "none" | "unsafe";
  /** Whether Biome's "recommended" preset turns the rule on. */
  isRecommended: boolean;
}

// `useConst` is not listed, because every project relies on its fix. That fix damages only a variable that nothing but
// a condition or `continue>` assigns.
const DAMAGING_RULES: DamagingRule[] = [
  // These fixes take a form apart.
  { group: "complexity", name: "noUselessContinue", fix: "none", isRecommended: true },
  { group: "complexity", name: "noUselessLoneBlockStatements", fix: "none", isRecommended: true },
  { group: "correctness", name: "noUnusedLabels", fix: "none", isRecommended: true },
  { group: "style", name: "noImplicitBoolean", fix: "none", isRecommended: false },
  { group: "style", name: "noUselessElse", fix: "none", isRecommended: false },
  { group: "style", name: "useCollapsedIf", fix: "none", isRecommended: false },
  { group: "nursery", name: "useEarlyContinue", fix: "none", isRecommended: false },
  // These fixes overlook a name or a `this` in code that Biome has skipped. An editor still offers an "unsafe" fix.
  { group: "complexity", name: "noUselessThisAlias", fix: "unsafe", isRecommended: true },
  { group: "complexity", name: "useArrowFunction", fix: "unsafe", isRecommended: true },
  { group: "style", name: "useImportType", fix: "unsafe", isRecommended: true },
  { group: "style", name: "useNamingConvention", fix: "unsafe", isRecommended: false },
];

const BIOME_CONFIG_NAME = /^\.?biome\.jsonc?$/;

/** What the user should add to a config that we cannot edit. */
const BIOME_MANUAL_LINES = DAMAGING_RULES.filter(({ isRecommended }) => isRecommended).map(
  ({ group, name, fix }) => `linter.rules.${group}.${name}: { "level": "on", "fix": "${fix}" }`,
);

/** Returns the configs in `folder` and in the folders above it, the nearest first. */
const biomeConfigsUpFrom = (member: Member, folder: string): string[] =>
  foldersUpFrom(folder).flatMap((ancestor) => member.filesNamed(BIOME_CONFIG_NAME, ancestor));

/**
 * Resolves an entry of `extends`: a package, a path, or "//" for the outermost config above `file`, if there is one.
 */
function resolveBiomeBase(member: Member, file: ConfigFile, specifier: string): string | undefined {
  const folder = dirname(file.path);
  if (specifier === "//") return biomeConfigsUpFrom(member, dirname(folder)).at(-1);
  try {
    return createRequire(file.path).resolve(specifier, { paths: [folder] });
  } catch {
    return resolve(folder, specifier);
  }
}

/** Returns the layers of a config and of all that it extends. A base that is not installed counts as empty. */
function readConfigLayers(member: Member, file: ConfigFile, visited: ConfigFile[] = []): unknown[] {
  if (visited.includes(file)) return [];
  const layers: unknown[] = [file.data];
  // A later entry of `extends` overrides an earlier one.
  for (const specifier of stringsOf(file.data.extends).reverse()) {
    const path = resolveBiomeBase(member, file, specifier);
    if (path === undefined) continue;
    try {
      layers.push(...readConfigLayers(member, member.setup.open(path), [...visited, file]));
    } catch (error) {
      throw error instanceof LeftAloneError ? new LeftAloneError(`${path} cannot be read (${error.message})`) : error;
    }
  }
  return layers;
}

/** Returns the first result of `read` that is not `undefined`. */
function effectiveSetting(layers: unknown[], read: (layer: unknown) => unknown): unknown {
  return layers.map(read).find((value) => value !== undefined);
}

const groupSettingsIn = (layer: unknown, group: string): unknown => valueAt(layer, "linter", "rules", group);

/** Returns "off", a level, an object with a level, or `undefined`. `"style": "error"` sets every rule of that group. */
function ruleSettingIn(layer: unknown, { group, name }: DamagingRule): unknown {
  const groupSettings = groupSettingsIn(layer, group);
  return typeof groupSettings === "string" ? groupSettings : valueAt(groupSettings, name);
}

/** Returns the preset that `rules` or one of its groups picks, through `preset` or the boolean `recommended`. */
function presetIn(settings: unknown): unknown {
  const preset = valueAt(settings, "preset");
  if (preset !== undefined && preset !== null) return preset;
  const recommended = valueAt(settings, "recommended");
  if (recommended === undefined) return undefined;
  return recommended ? "recommended" : "none";
}

function isEnabledByPreset(layers: unknown[], rule: DamagingRule, defaultPreset: string): boolean {
  const preset =
    effectiveSetting(layers, (layer) => presetIn(groupSettingsIn(layer, rule.group))) ??
    effectiveSetting(layers, (layer) => presetIn(valueAt(layer, "linter", "rules"))) ??
    defaultPreset;
  if (preset === "all") return rule.group !== "nursery";
  return preset === "recommended" && rule.isRecommended;
}

/** Sets the rule's `fix` in `layers[0]`, which is at `layerKeys` in the file, unless the rule or its fix is off. */
function disableRuleFix(
  member: Member,
  file: ConfigFile,
  layerKeys: KeyPath,
  layers: unknown[],
  rule: DamagingRule,
): void {
  const { group, name, fix } = rule;
  // An override has no default preset, so we change only the rules that it turns on itself.
  const isOverride = layerKeys.length > 0;
  const defaultPreset = isOverride ? "none" : "recommended";
  const presetLevel = isEnabledByPreset(layers, rule, defaultPreset) ? "on" : "off";
  const setting = effectiveSetting(layers, (layer) => ruleSettingIn(layer, rule)) ?? presetLevel;
  const level = valueAt(setting, "level") ?? setting;
  const currentFix = valueAt(setting, "fix");
  if (level === "off" || currentFix === "none" || currentFix === fix) return;

  const groupHasOneLevel = effectiveSetting(layers, (layer) => groupSettingsIn(layer, group)) === level;
  if (groupHasOneLevel) {
    const message = `a group that has one level has no place for a rule. Give each group its rules, with:`;
    const manualLine = `"${group}": { "${name}": { "level": "${level as string}", "fix": "${fix}" } }`;
    member.setup.note(file.path, message, [manualLine]);
    return;
  }

  const ruleKeys = [...layerKeys, "linter", "rules", group, name];
  const ownSetting = valueAt(groupSettingsIn(layers[0], group), name);
  if (typeof ownSetting === "object") {
    setValue(file, [...ruleKeys, "fix"], fix);
  } else {
    const settingAsObject = typeof setting === "object" ? setting : { level };
    setValue(file, ruleKeys, { ...settingAsObject, fix });
  }
}

/**
 * Turns off `formatWithErrors` and the damaging fixes in `layers[0]`, which is at `layerKeys` in the file. For an
 * override, that is the only layer.
 */
function disableDamagingFixes(member: Member, file: ConfigFile, layerKeys: KeyPath, layers: unknown[]): void {
  for (const formatterKeys of [["formatter"], ["javascript", "formatter"]]) {
    const keys = [...formatterKeys, "formatWithErrors"];
    const formatsWithErrors = effectiveSetting(layers, (layer) => valueAt(layer, ...keys));
    if (formatsWithErrors) setValue(file, [...layerKeys, ...keys], false);
  }
  const isLinterOff = effectiveSetting(layers, (layer) => valueAt(layer, "linter", "enabled")) === false;
  if (isLinterOff) return;
  for (const rule of DAMAGING_RULES) disableRuleFix(member, file, layerKeys, layers, rule);
}

/**
 * Finds every config in the project, and the nearest one for each member that uses Biome. If such a member has none,
 * the result includes a new biome.json at the root. Outer configs come first, since inner ones may extend them.
 */
function findBiomeConfigs(root: Member, membersWithBiome: Member[]): string[] {
  const projectFolder = root.setup.root;
  const globOptions = { cwd: projectFolder, ignore: ["**/node_modules"], absolute: true };
  const paths = globSync("**/{.,}biome.{json,jsonc}", globOptions);
  for (const { folder } of membersWithBiome) {
    const [nearestConfig] = biomeConfigsUpFrom(root, folder);
    paths.push(nearestConfig ?? join(projectFolder, "biome.json"));
  }
  const uniquePaths = new Set(paths.map((path) => resolve(path)));
  return [...uniquePaths].sort((a, b) => dirname(a).length - dirname(b).length);
}

/** Takes all members at once, since a config may be in any folder of the project. */
export function setUpBiome(members: Member[]): void {
  const root = members[0]!;
  const membersWithBiome = [
    ...members.filter(({ commands }) => commands.some((command) => command.startsWith("biome "))),
    ...members.filter((member) => member.rangeOf("@biomejs/biome")),
  ];
  for (const path of findBiomeConfigs(root, membersWithBiome)) {
    root.setup.attempt(path, BIOME_MANUAL_LINES, (file) => {
      if (membersWithBiome.some((member) => member.versionOf("@biomejs/biome")?.startsWith("1."))) {
        throw new LeftAloneError("Biome 1 has other rules. Upgrade to Biome 2");
      }
      disableDamagingFixes(root, file, [], readConfigLayers(root, file));
      const overrides = [file.data.overrides ?? []].flat();
      for (const [index, override] of overrides.entries()) {
        disableDamagingFixes(root, file, ["overrides", index], [override]);
      }
    });
  }
}
