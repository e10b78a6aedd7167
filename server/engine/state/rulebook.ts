import { levelCoversQci, type LevelRow, type Policy, type QciRow } from '../schemas/policy';
import type { Bearer, Session } from './model';

export interface PolicyRef {
  readonly name: string;
  readonly version: number;
}

/** One version of a policy, indexed for the questions that the rules ask of it. */
export class Rulebook {
  private readonly rowByQci: (QciRow | undefined)[] = [];
  private readonly coverageByLevel: (boolean[] | undefined)[] = [];
  private readonly protectedApns: ReadonlySet<string>;

  constructor(
    readonly ref: PolicyRef,
    readonly policy: Policy,
  ) {
    this.protectedApns = new Set(policy.protectedApns.map(networkName));
    for (const row of policy.qci) this.rowByQci[row.qci] = row;
    for (const level of policy.levels) {
      const covered = new Array<boolean>(256).fill(false);
      for (const row of policy.qci) covered[row.qci] = levelCoversQci(level, row);
      this.coverageByLevel[level.level] = covered;
    }
  }

  findQci(qci: number): QciRow | undefined {
    return this.rowByQci[qci];
  }

  /** For live bearers, whose QCI no change of policy may take away. */
  qciOf(bearer: Pick<Bearer, 'qci'>): QciRow {
    const row = this.rowByQci[bearer.qci];
    if (!row) throw new Error(`Policy ${this.ref.name} has no QCI ${bearer.qci}`);
    return row;
  }

  findLevel(level: number): LevelRow | undefined {
    return this.policy.levels.find((row) => row.level === level);
  }

  /** The row of a session's reported level. An RCAF may count more levels than we do, so the nearest below stands in. */
  reportedRow({ reported }: Pick<Session, 'reported'>): LevelRow | undefined {
    return reported && this.policy.levels.findLast((row) => row.level <= reported.level);
  }

  protects({ apn }: Pick<Session, 'apn'>): boolean {
    return apn !== undefined && this.protectedApns.size > 0 && this.protectedApns.has(networkName(apn));
  }

  matches(bearer: Pick<Bearer, 'qci' | 'arp'>, session: Pick<Session, 'apn'>, level: LevelRow): boolean {
    return (
      bearer.arp.vulnerable &&
      bearer.arp.level >= level.arpThreshold &&
      this.coverageByLevel[level.level]?.[bearer.qci] === true &&
      !this.protects(session)
    );
  }
}

/** TS 23.003 9.1: an APN ignores case, and may be followed by its operator's identifier. */
export function networkName(apn: string): string {
  return apn.toLowerCase().replace(/\.mnc\d{3}\.mcc\d{3}\.gprs$/, '');
}
