import NextLink from 'next/link';
import type { ComponentProps, ReactNode } from 'react';

/** Live screens hold hundreds of changing links, and prefetching each would flood the server. */
export function Link(props: ComponentProps<typeof NextLink>): ReactNode {
  return <NextLink prefetch={false} {...props} />;
}
