// Patterns for the module ids and loader paths of bundlers.

/** Matches a script's id. The extension may follow the query, as in `index.html?html-proxy&index=0.js`. */
export const SCRIPT_ID = /\.[cm]?[jt]sx?(?:[?#]|$)/i;

/** Matches `a.js?raw` and `a.js?url`, which import a file's text or URL instead of its exports. */
export const ASSET_QUERY = /[?&](?:raw|url)(?:&|$)/;

/** Matches loaders that export a file's text or URL. They emit a script, so the module's type does not reveal them. */
export const ASSET_LOADER = /[\\/](?:raw|text|file|url|base64-inline|arraybuffer|binary)-loader(?:[\\/]|\.[cm]?js$)/;
