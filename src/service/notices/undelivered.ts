/** Its message is shown to the party and kept on the ledger, so it never quotes a server. */
export class Undelivered extends Error {}
