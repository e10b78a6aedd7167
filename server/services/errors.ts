export class NotFoundError extends Error {
  override readonly name = 'NotFoundError';
}

/** The request was sound, but somebody else's got there first. */
export class ConflictError extends Error {
  override readonly name = 'ConflictError';
}

export class ForbiddenError extends Error {
  override readonly name = 'ForbiddenError';
}
