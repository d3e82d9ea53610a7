import { account } from './account.js';
import { activity } from './activity.js';
import { asking } from './asking.js';
import { common } from './common.js';
import { corrections } from './corrections.js';
import { emergencies } from './emergencies.js';
import { forms } from './forms.js';
import { identity } from './identity.js';
import { institution } from './institution.js';
import { leavers } from './leavers.js';
import { notices } from './notices.js';
import { patient } from './patient.js';
import { people } from './people.js';
import { records } from './records.js';
import { rules } from './rules.js';
import { signing } from './signing.js';
import { staff } from './staff.js';
import { studies } from './studies.js';
import { trust } from './trust.js';

export { nodes } from '../../../../src/wording/en/nodes.js';

export const messages = {
  ...account,
  ...activity,
  ...asking,
  ...common,
  ...corrections,
  ...emergencies,
  ...forms,
  ...identity,
  ...institution,
  ...leavers,
  ...notices,
  ...patient,
  ...people,
  ...records,
  ...rules,
  ...signing,
  ...staff,
  ...studies,
  ...trust,
};
