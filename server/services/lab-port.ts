export interface Lab {
  stop(): Promise<void>;
}
