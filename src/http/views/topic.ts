import type { Entry } from '../../contract/tables.js';

export const TOPICS = ['access', 'consent', 'data', 'deletion', 'account'] as const;
type Topic = (typeof TOPICS)[number];

const ACTIONS: Record<Exclude<Topic, 'account'>, readonly string[]> = {
  access: [
    'requestAccessByPatientId',
    'requestAccessByDataType',
    'completeCohort',
    'listAssets',
    'fetchAsset',
    'downloadAssets',
    'findResources',
    'searchResources',
    'releaseGuarded',
    'consultConsent',
    'endAccess',
    'countPatients',
    'testCriteria',
    'openFeed',
    'downloadFeed',
    'requestEmergencyAccess',
    'openEmergencyReview',
    'closeEmergencyReview',
  ],
  consent: [
    'updateConsent',
    'deleteConsent',
    'markAsset',
    'importConsent',
    'askConsent',
    'acceptRequest',
    'declineRequest',
    'requestGranted',
    'muteProcessor',
    'unmuteProcessor',
    'joinStudy',
    'leaveStudy',
    'reviseStudy',
    'askStudyConsent',
    'closeStudy',
    'refuseEmergencies',
    'allowEmergencies',
    'nameProxy',
    'acceptDelegation',
    'recordGuardian',
    'endDelegation',
    'mergePatients',
    'remindOfExpiry',
  ],
  data: ['addDataAsset', 'importAssets', 'relabelAssets', 'viewDataAsset', 'viewDataAssets'],
  deletion: ['requireDeletion', 'confirmDeletion', 'noteOverdue'],
};

export const topicOf = ({ action }: Pick<Entry, 'action'>): Topic =>
  TOPICS.find((topic) => topic !== 'account' && ACTIONS[topic].includes(action)) ?? 'account';
