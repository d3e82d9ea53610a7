// What an institution's imports, and its undone merges, have left for it to decide.
import { z } from 'zod';
import { partyOf } from '../../contract/core/caller.js';
import { recordReviews } from '../../contract/records/retractions.js';
import { reviewAnswer } from '../../service/identity/reviews.js';
import { importReport } from '../../service/import/report.js';
import { listOf, pageOf, pageQuery } from '../paging.js';
import { byId, route } from '../route.js';
import { reviewView, viewHeldBack, viewRecordReview } from '../views/review.js';
import { iso } from '../views/time.js';

export const listReviews = route({
  method: 'GET',
  path: '/reviews',
  summary: 'The patients that your imports held back, and the records that may be misfiled',
  description: 'Newest first.',
  callers: ['institution'],
  query: pageQuery.extend({
    state: reviewView.shape.state.optional().describe('By default `open`'),
  }),
  answer: listOf(reviewView),
  handle(call, { query }) {
    const { node, me } = call;
    const isOpen = query.state !== 'answered';
    const held = node.reviews
      .heldBackAt(me.id)
      .all()
      .filter(({ answered }) => !answered === isOpen);
    const all = [...held, ...(isOpen ? node.mirror.list(recordReviews, partyOf(me)) : [])]
      .map((review): [string, typeof review] => [iso(review.createdAt) + review.id, review])
      .sort(([a], [b]) => (a < b ? 1 : -1));
    const view = (review: (typeof all)[number][1]) =>
      'person' in review ? viewHeldBack(call, review) : viewRecordReview(call, review);
    const scan = (after?: string) => all.filter(([key]) => after === undefined || key < after);
    return pageOf(call, { limit: 50, ...query }, { path: '/reviews', view }, scan);
  },
});

export const answerReview = route({
  method: 'POST',
  path: '/reviews/:id/answer',
  summary: 'Say that it is the same person, another person, or to be discarded',
  description: 'What was held back is filed at once, and later imports follow the answer.',
  callers: ['institution'],
  params: byId,
  body: reviewAnswer,
  answer: z.object({
    id: z.string(),
    waiting: z.number().int().describe('The records that it still has'),
    report: importReport.optional().describe('Of filing what was held back'),
  }),
  handle: async ({ node, me }, { params: { id }, body }) => ({
    id,
    ...(await node.reviews.answer(me, id, body)),
  }),
});

export const reopenReview = route({
  method: 'DELETE',
  path: '/reviews/:id/answer',
  summary: 'Take back your answer about a patient',
  description:
    'The next import that has her holds her back, and sets aside what was filed for her.',
  callers: ['institution'],
  params: byId,
  answer: z.object({ id: z.string() }),
  async handle({ node, me }, { params: { id } }) {
    await node.reviews.reopen(me, id);
    return { id };
  },
});
