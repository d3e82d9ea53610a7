// Every transaction of the contract. A module named here exports transactions and nothing else.
export * from './transactions/anyone.js';
export * from './transactions/governance.js';
export * from './transactions/institution.js';
export * from './transactions/keys.js';
export * from './transactions/signing.js';
export * from './transactions/operator.js';
export * from './transactions/patient.js';
export * from './transactions/processor.js';
export * from './transactions/vault.js';
export * from './transactions/documents.js';
export * from './transactions/search.js';
