// The API's own types, under the names that the portal uses for them.
import type { AnswerOf, BodyOf, ItemOf } from '../../../src/client/operations.js';

export type { AnswerOf, BodyOf, ItemOf, Operation } from '../../../src/client/operations.js';
export type { ParamsOf, QueryOf } from '../../../src/client/operations.js';
export type { SignedAction as Signable } from '../../../src/consent/statement.js';
export type { ImportEvent } from '../../../src/http/routes/imports.js';
export type { Problem } from '../../../src/http/problem.js';

export type Me = AnswerOf<'whoAmI'>;
export type SignIn = AnswerOf<'getSignIn'>;
export type SignedIn = NonNullable<SignIn['current']>;
export type Hierarchies = AnswerOf<'getHierarchies'>;
export type TreeName = keyof Hierarchies;
export type TreeNode = Hierarchies[TreeName][number];
export type Rule = ItemOf<'listConsents'>;
export type RuleInput = BodyOf<'updateConsent'>;
export type Change = BodyOf<'previewChange'>;
export type Preview = AnswerOf<'previewChange'>;
export type Cell = AnswerOf<'getGrid'>['cells'][number];
export type Asset = ItemOf<'listOwnAssets'>;
export type Entry = ItemOf<'listAudit'>;
export type Obligation = ItemOf<'listObligations'>;
export type Review = ItemOf<'listReviews'>;
export type Correction = ItemOf<'listCorrections'>;
export type Delegation = ItemOf<'listDelegations'>;
export type Study = ItemOf<'listStudies'>;
export type Form = ItemOf<'listForms'>;
export type FormInput = BodyOf<'publishForm'>;
export type Sheet = AnswerOf<'getSignedForm'>['sheet'];
export type SignedForm = ItemOf<'listSignedForms'>;
export type FormKind = SignedForm['kind'];
/** What she draws or types under a form. A `Signature` is that of her key. */
export type Autograph = BodyOf<'signForm'>['signature'];
export type Person = ItemOf<'searchPatients'>;
export type Duty = NonNullable<Me['duty']>;
export type Signature = BodyOf<'bindSigningKey'>['proof'];
export type Identifier = BodyOf<'requestAccessByPatientId'>['patient'];
export type ImportReport = AnswerOf<'importRecords'>;
