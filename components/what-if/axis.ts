import type { XAxisProps } from 'recharts';
import { timeAxis } from '@/components/charts/chart-parts';

const { tick, tickLine, height, axisLine } = timeAxis({ from: 0, to: 0 });

/** The look of a time axis, for one that is not of time. */
export const PLAIN_AXIS: XAxisProps = { tick, tickLine, height, axisLine };
