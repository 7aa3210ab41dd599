/** A script inside a page has its ending after the query: `index.html?html-proxy&index=0.js`. */
export const SCRIPT_ID = /\.[cm]?[jt]sx?(?:[?#]|$)/i;

/** Asks for a file's text or address, not for its exports. */
export const ASSET_QUERY = /[?&](?:raw|url)(?:&|$)/;

/** These make a script module of a file's text or address, so the module's type does not give them away. */
export const ASSET_LOADER = /[\\/](?:raw|text|file|url|base64-inline|arraybuffer|binary)-loader(?:[\\/]|\.[cm]?js$)/;
