// Every operation of the API, by its operationId. A module named here exports routes only.
export * from './routes/anyone.js';
export * from './routes/credentials.js';
export * from './routes/evidence.js';
export * from './routes/explanations.js';
export * from './routes/governance.js';
export * from './routes/imports.js';
export * from './routes/institution.js';
export * from './routes/journal.js';
export * from './routes/keys.js';
export * from './routes/oidc.js';
export * from './routes/own-records.js';
export * from './routes/passkeys.js';
export * from './routes/patient.js';
export * from './routes/processor.js';
export * from './routes/sign-in.js';
export * from './routes/signing.js';
