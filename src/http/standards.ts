// The routes that other standards lay down. A module named here exports routes only.
export * from './fhir/bulk.js';
export * from './fhir/cds-hooks.js';
export * from './fhir/rest.js';
export * from './fhir/smart.js';
