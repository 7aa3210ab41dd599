import { extendNextConfig } from "./config.ts";

/* eslint-disable @typescript-eslint/no-explicit-any -- Next's own types would make it a dependency, and are as loose. */
interface NextConfig {
  [option: string]: any;
  webpack?: ((config: any, context: any) => any) | null;
}
type ConfigFunction = (phase: string, context: { defaultConfig: any }) => NextConfig | Promise<NextConfig>;
/* eslint-enable @typescript-eslint/no-explicit-any */

/** Adds the syntax to a Next.js config, for Turbopack and webpack. */
export default function withBreakIf<Config extends ConfigFunction | Promise<NextConfig> | NextConfig = NextConfig>(
  config?: Config,
): Config {
  return extendNextConfig(config ?? {}) as Config;
}
