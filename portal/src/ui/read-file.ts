import { ApiError } from '../api/error.js';

export const base64Of = (file: File) =>
  new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    // Without its type, which could have a comma in it.
    reader.readAsDataURL(file.slice());
    reader.onload = () => resolve((reader.result as string).split(',')[1] ?? '');
    reader.onerror = () => reject(new ApiError('unreadable-file', file.name));
  });

/** Whether the object has the right fields is for the node to say. */
export async function objectIn(file: File): Promise<object> {
  const value = await file
    .text()
    .then((text): unknown => JSON.parse(text))
    .catch(() => undefined);
  if (typeof value === 'object' && value !== null) return value;
  throw new ApiError('unreadable-file', `${file.name}: not a JSON object`);
}
