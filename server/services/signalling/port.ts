export interface GatewaySession {
  readonly host: string;
  /** Null where the gateway has never given a cell. */
  readonly locatedAt: number | null;
}

/** What services ask of Diameter. */
export interface Gateways {
  readonly isOn: boolean;
  /** Undefined for a session that did not come over Gx. */
  gatewayOf(session: string): GatewaySession | undefined;
}
