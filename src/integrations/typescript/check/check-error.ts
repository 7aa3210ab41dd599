/** The check cannot start. The message is for the user. */
export class CheckError extends Error {}
