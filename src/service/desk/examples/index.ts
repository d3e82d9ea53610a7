// Forms to start from. A language model wrote them, and each says so in its text.
import { care } from './care.js';
import { research } from './research.js';

export const EXAMPLES = [care, research];
