import type { ComponentProps, ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Checkbox, Field, Input, Select } from '@/components/ui/form';
import { formatCount } from '@/lib/units';
import {
  MOST_CELLS_TO_DISCOVER,
  QUANTITIES,
  QUANTITY_NAMES,
  unitsOf,
  type Quantity,
  type Unit,
} from '@/server/services/schemas/feeds';
import { blankQuery, spellSeconds, type FeedForm, type QueryForm } from './feed-form';

const SIGN_INS: Record<FeedForm['signIn'], string> = {
  none: 'None',
  bearer: 'Bearer token',
  basic: 'User and password',
};
const UNIT_NAMES: Record<Unit, string> = {
  percent: '0 to 100',
  ratio: '0 to 1',
  milliseconds: 'Milliseconds',
  seconds: 'Seconds',
};
const EXAMPLES: Partial<Record<Quantity, string>> = { dlPct: 'e.g. prb_used_dl / prb_total_dl', ulPct: 'Optional' };
const PERIODS = [5, 10, 15, 30, 60, 300, 900, 1_800, 3_600];
const INTERVALS = [5, 10, 15, 30, 60];
const CODE = 'font-mono text-xs';

export interface FormProps {
  form: FeedForm;
  onChange: (change: Partial<FeedForm>) => void;
  /** By the field's name in the API. */
  errorAt: (field: string) => string | undefined;
}

interface TextProps extends Omit<ComponentProps<'input'>, 'form' | 'onChange'> {
  of: FormProps;
  name: 'name' | 'url' | 'user' | 'secret' | 'cellLabels' | 'timeQuery';
  label: string;
  hint?: string;
  field?: string;
}

function Text({ of: { form, onChange, errorAt }, name, label, hint, field = name, ...input }: TextProps): ReactNode {
  return (
    <Field label={label} hint={hint} error={errorAt(field)} className="flex-1 basis-40">
      {(control) => (
        <Input
          {...control}
          {...input}
          value={form[name]}
          onChange={({ target }) => onChange({ [name]: target.value })}
        />
      )}
    </Field>
  );
}

export function ServerFields({
  isNew,
  hasStored,
  ...props
}: FormProps & { isNew: boolean; hasStored: boolean }): ReactNode {
  const { form, onChange } = props;
  const secret = {
    type: 'password',
    autoComplete: 'new-password',
    placeholder: hasStored ? 'Keep the stored one' : '',
    hint: 'It is never shown again.',
  };
  return (
    <>
      <div className="flex flex-wrap gap-3">
        {isNew && <Text of={props} name="name" label="Name" placeholder="e.g. RAN North" />}
        <Text of={props} name="url" label="Prometheus address" placeholder="e.g. http://prometheus:9090" />
      </div>
      <div className="flex flex-wrap gap-3">
        <Field label="Credentials" className="w-40">
          {(control) => (
            <Select
              {...control}
              value={form.signIn}
              onChange={({ target }) => onChange({ signIn: target.value as FeedForm['signIn'], user: '', secret: '' })}
            >
              {Object.entries(SIGN_INS).map(([value, name]) => (
                <option key={value} value={value}>
                  {name}
                </option>
              ))}
            </Select>
          )}
        </Field>
        {form.signIn === 'bearer' && (
          <Text of={props} name="secret" field="credentials.token" label="Token" {...secret} />
        )}
        {form.signIn === 'basic' && (
          <>
            <Text of={props} name="user" field="credentials.user" label="User" placeholder={secret.placeholder} />
            <Text of={props} name="secret" field="credentials.password" label="Password" {...secret} />
          </>
        )}
      </div>
    </>
  );
}

export function QueryFields(props: FormProps): ReactNode {
  const { form, onChange, errorAt } = props;
  const put = (quantity: Quantity, query: QueryForm): void =>
    onChange({ queries: { ...form.queries, [quantity]: query } });
  const unused = QUANTITIES.filter((quantity) => !form.queries[quantity]);
  return (
    <>
      {QUANTITIES.map((quantity) => {
        const query = form.queries[quantity];
        const error = errorAt(`queries.${quantity}`);
        return (
          query && (
            <QueryField
              key={quantity}
              quantity={quantity}
              value={query}
              error={error}
              onChange={(next) => put(quantity, next)}
            />
          )
        );
      })}
      {unused.length > 0 && (
        <Select
          aria-label="Add a metric"
          className="w-40"
          value=""
          onChange={({ target }) => put(target.value as Quantity, blankQuery(target.value as Quantity))}
        >
          <option value="">Add a metric…</option>
          {unused.map((quantity) => (
            <option key={quantity} value={quantity}>
              {QUANTITY_NAMES[quantity]}
            </option>
          ))}
        </Select>
      )}
      <div className="flex flex-wrap items-center gap-x-3">
        <Text
          of={props}
          name="cellLabels"
          label="Label that names the cell"
          hint="Or several, such as: site, sector"
          className={CODE}
        />
        <Checkbox
          label="Add new cells, observing"
          title={`Until the network has ${formatCount(MOST_CELLS_TO_DISCOVER)} cells`}
          checked={form.discover}
          onChange={({ target }) => onChange({ discover: target.checked })}
        />
      </div>
    </>
  );
}

interface QueryFieldProps {
  quantity: Quantity;
  value: QueryForm;
  error: string | undefined;
  onChange: (value: QueryForm) => void;
}

function QueryField({ quantity, value, error, onChange }: QueryFieldProps): ReactNode {
  const name = QUANTITY_NAMES[quantity];
  const units = unitsOf(quantity);
  return (
    <Field label={name} error={error}>
      {(control) => (
        <div className="flex items-start gap-2">
          <textarea
            {...control}
            rows={1}
            spellCheck={false}
            placeholder={EXAMPLES[quantity]}
            className={cn(
              CODE,
              'border-line-strong/70 bg-surface placeholder:text-faint aria-invalid:border-danger field-sizing-content min-h-8 w-full min-w-0 resize-none rounded-md border px-2.5 py-1.75',
            )}
            value={value.query}
            onChange={({ target }) => onChange({ ...value, query: target.value })}
          />
          {units.length > 0 && (
            <Select
              aria-label={`${name}: unit`}
              className="w-30 shrink-0"
              value={value.unit}
              onChange={({ target }) => onChange({ ...value, unit: target.value as Unit })}
            >
              {units.map((unit) => (
                <option key={unit} value={unit}>
                  {UNIT_NAMES[unit]}
                </option>
              ))}
            </Select>
          )}
        </div>
      )}
    </Field>
  );
}

export function TimingFields(props: FormProps): ReactNode {
  const { form, onChange, errorAt } = props;
  const seconds = (
    name: 'periodSeconds' | 'intervalSeconds',
    label: string,
    usual: number[],
    hint?: string,
  ): ReactNode => (
    <Field label={label} hint={hint} error={errorAt(name)} className="flex-1 basis-40">
      {(control) => (
        <Select {...control} value={form[name]} onChange={({ target }) => onChange({ [name]: Number(target.value) })}>
          {[...new Set([...usual, form[name]])]
            .sort((a, b) => a - b)
            .map((value) => (
              <option key={value} value={value}>
                {spellSeconds(value)}
              </option>
            ))}
        </Select>
      )}
    </Field>
  );
  return (
    <>
      <div className="flex flex-wrap gap-3">
        {seconds('periodSeconds', 'The network measures every', PERIODS, 'A cell is acted on once in each period.')}
        {seconds('intervalSeconds', 'Ask every', INTERVALS)}
      </div>
      <div className="flex">
        <Text
          of={props}
          name="timeQuery"
          label="Time of measurement"
          placeholder="Optional, e.g. kpi_period_end_seconds"
          hint="A query for its Unix time. Without one, a load is new when it changes."
          className={CODE}
        />
      </div>
    </>
  );
}
