// Only an institution's screens may use these: nobody else's browser loads them.
import { desk } from './desk.js';
import { oversight } from './oversight.js';
import { programs } from './programs.js';
import { publishing } from './publishing.js';

export const office = { ...desk, ...oversight, ...programs, ...publishing };
