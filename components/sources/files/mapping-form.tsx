import { useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Checkbox } from '@/components/ui/form';
import { Panel } from '@/components/ui/panel';
import { METRICS } from '@/server/engine/schemas/metrics';
import {
  DATE_ORDER_LABELS,
  DATE_ORDERS,
  METRIC_KEYS,
  type Mapping,
  type RepeatRule,
  type Survey,
} from '@/server/services/schemas/mapping';
import { ChoiceField, ColumnsField, TypedField } from './fields';
import { QuantityFields } from './quantity-fields';

const same = (values: readonly string[]): [string, string][] => values.map((value) => [value, value]);

const ENCODINGS = same([
  'utf-8',
  'utf-16le',
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'windows-1253',
  'windows-1254',
  'windows-1256',
  'gbk',
  'big5',
  'shift_jis',
  'euc-kr',
]);
const REPEATS: [RepeatRule, string][] = [
  ['highest', 'Take the highest'],
  ['mean', 'Take their mean'],
  ['first', 'Take the first'],
  ['last', 'Take the last'],
];
const DECIMALS: ['.' | ',', string][] = [
  ['.', 'Point: 85.5'],
  [',', 'Comma: 85,5'],
];

/** This browser's own comes early, since it is the likeliest. */
function timeZones(): [string, string][] {
  const own = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const offsets = Array.from({ length: 27 }, (_, index) => index - 12).map(
    (hours) => `${hours < 0 ? '-' : '+'}${String(Math.abs(hours)).padStart(2, '0')}:00`,
  );
  return same([...new Set(['UTC', own, ...Intl.supportedValuesOf('timeZone'), ...offsets])]);
}

interface MappingFormProps {
  survey: Omit<Survey, 'cells'>;
  mapping: Mapping;
  onChange: (patch: Mapping) => void;
  onReset: (() => void) | undefined;
}

export function MappingForm({ survey, mapping, onChange, onReset }: MappingFormProps): ReactNode {
  const { columns, sheets, format } = survey;
  const { cell = [], time, date, day } = mapping;
  const [zones] = useState(timeZones);
  const metricsRead = METRIC_KEYS.filter((key) => mapping.metrics?.[key]?.columns?.length).length;
  const reset = onReset && (
    <Button variant="ghost" size="sm" onClick={onReset}>
      Undo my changes
    </Button>
  );
  return (
    <Panel title="How it is read" actions={reset}>
      {sheets.length > 1 && (
        <Group>
          <ChoiceField
            label="Sheet"
            value={mapping.sheet}
            options={same(sheets)}
            onChange={(sheet) => onChange({ sheet })}
          />
        </Group>
      )}
      <Group>
        <ColumnsField
          label="Time"
          columns={columns}
          value={time ? [time] : []}
          onChange={([name]) => onChange({ time: name })}
        />
        <div className="grid grid-cols-2 gap-2">
          <ChoiceField
            label="Time zone"
            value={mapping.timeZone ?? 'UTC'}
            options={zones}
            onChange={(timeZone) => onChange({ timeZone })}
          />
          <ChoiceField
            label="Date order"
            value={mapping.dateOrder}
            unset={survey.questions.some(({ field }) => field === 'dateOrder') ? 'Not known' : 'As written'}
            options={DATE_ORDERS.map((order) => [order, DATE_ORDER_LABELS[order]])}
            onChange={(dateOrder) => onChange({ dateOrder })}
          />
        </div>
        {day && (
          <>
            <TypedField label="Day" type="date" value={day} onCommit={(next) => onChange({ day: next })} />
            <Checkbox
              label="Times run on past midnight"
              checked={mapping.overnight ?? false}
              onChange={({ target }) => onChange({ overnight: target.checked })}
            />
          </>
        )}
      </Group>
      <Group>
        <ColumnsField
          label="Cell"
          columns={columns}
          value={cell}
          none="The whole file is one cell"
          more="Join another column to its name"
          onChange={(names) => onChange({ cell: names })}
        />
        {cell.length === 0 && (
          <TypedField
            label="Name of the cell"
            maxLength={128}
            value={mapping.cellName ?? ''}
            onCommit={(cellName) => onChange({ cellName })}
          />
        )}
      </Group>
      <Group>
        <QuantityFields
          label="Downlink"
          columns={columns}
          quantity={mapping.dl}
          isPercentage
          onChange={(dl) => onChange({ dl })}
        />
      </Group>
      <Group>
        <QuantityFields
          label="Uplink"
          columns={columns}
          quantity={mapping.ul}
          isPercentage
          onChange={(ul) => onChange({ ul })}
        />
      </Group>
      <Folded title="Other metrics" note={metricsRead > 0 ? `${metricsRead} read` : 'None read'}>
        {METRIC_KEYS.map((key) => (
          <QuantityFields
            key={key}
            label={METRICS[key].name}
            columns={columns}
            quantity={mapping.metrics?.[key]}
            isPercentage={METRICS[key].unit === '%'}
            onChange={(quantity) => onChange({ metrics: { [key]: quantity } })}
          />
        ))}
      </Folded>
      <Folded title="More options">
        <ColumnsField
          label="Date, if it has its own column"
          columns={columns}
          value={date ? [date] : []}
          none="None"
          onChange={([name]) => onChange({ date: name })}
        />
        <ChoiceField
          label="Where rows disagree about one cell and time"
          value={mapping.repeats}
          unset="Ask"
          options={REPEATS}
          onChange={(repeats) => onChange({ repeats })}
        />
        <ChoiceField
          label="Decimal mark"
          value={mapping.decimal}
          unset="Worked out"
          options={DECIMALS}
          onChange={(decimal) => onChange({ decimal })}
        />
        {format !== 'xlsx' && (
          <ChoiceField
            label="Encoding"
            value={mapping.encoding}
            unset="Worked out"
            options={ENCODINGS}
            onChange={(encoding) => onChange({ encoding })}
          />
        )}
      </Folded>
    </Panel>
  );
}

function Group({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex flex-col gap-2 border-t px-4 py-3">{children}</div>;
}

function Folded({ title, note, children }: { title: string; note?: string; children: ReactNode }): ReactNode {
  return (
    <details className="border-t">
      <summary className="text-muted hover:text-ink px-4 py-2.5 font-medium -outline-offset-2">
        {title} <span className="text-faint ml-1 text-xs font-normal">{note}</span>
      </summary>
      <div className="flex flex-col gap-2 px-4 pb-3">{children}</div>
    </details>
  );
}
