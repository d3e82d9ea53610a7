import { account } from './account.js';
import { activity } from './activity.js';
import { common } from './common.js';
import { institution } from './institution.js';
import { patient } from './patient.js';
import { records } from './records.js';
import { rules } from './rules.js';
import { staff } from './staff.js';
import { trust } from './trust.js';

export { nodes } from './nodes.js';

export const messages = {
  ...account,
  ...activity,
  ...common,
  ...institution,
  ...patient,
  ...records,
  ...rules,
  ...staff,
  ...trust,
};
