import type { Logger } from 'pino';
import { APPLICATION } from '../codec/dictionary';
import { DiameterError, RESULT } from '../codec/errors';
import { withHopByHop, type Message } from '../codec/message';
import { answerTo, encodeAnswer, type Answer, type Identity } from './answers';
import type { Peer } from './peer';
import { RecentAnswers, type Reply } from './recent-answers';

/** It may throw a DiameterError. A Buffer is a whole answer from elsewhere, as a relay passes it back. */
export type Handler = (request: Message, from: Peer) => Answer | Buffer | Promise<Answer | Buffer>;

export interface Application {
  /** With APPLICATION.relay, it gets every request that no other application takes. */
  readonly id: number;
  /** Undefined for a command that it does not have. */
  handlerFor(command: number): Handler | undefined;
}

/** Hands requests to their applications, each at most once however often it is sent. */
export class Applications {
  private readonly byId = new Map<number, Application>();
  private readonly recent = new RecentAnswers();

  constructor(
    private readonly identity: Identity,
    private readonly logger: Logger,
  ) {}

  get ids(): number[] {
    return [...this.byId.keys()];
  }

  add(application: Application): void {
    this.byId.set(application.id, application);
  }

  /** Throws a DiameterError for a request that cannot even be handed over. */
  serve(request: Message, from: Peer): Reply {
    const application = this.byId.get(request.application) ?? this.byId.get(APPLICATION.relay);
    if (!application)
      throw new DiameterError(RESULT.applicationUnsupported, `Application ${request.application} is not served here.`);
    const handler = application.handlerFor(request.command);
    if (!handler) throw new DiameterError(RESULT.commandUnsupported, `Command ${request.command} is not served here.`);

    const key = RecentAnswers.keyOf(request);
    const earlier = this.recent.find(key);
    if (earlier) return Promise.resolve(earlier).then((bytes) => withHopByHop(bytes, request.hopByHop));

    const finish = (answer: Answer | Buffer): Buffer => {
      if (Buffer.isBuffer(answer)) {
        this.recent.forget(key);
        return withHopByHop(answer, request.hopByHop);
      }
      const bytes = encodeAnswer(request, request.avps, this.identity, answer);
      // "Not now" must not be the answer to the retry as well.
      if (answer.outcome === RESULT.tooBusy) this.recent.forget(key);
      else this.recent.keep(key, bytes);
      return bytes;
    };
    const fail = (error: unknown): Buffer => finish(this.explain(error));
    try {
      const answer = handler(request, from);
      if (!(answer instanceof Promise)) return finish(answer);
      const reply = answer.then(finish).catch(fail);
      this.recent.keep(key, reply);
      return reply;
    } catch (error) {
      return fail(error);
    }
  }

  private explain(error: unknown): Answer {
    if (error instanceof DiameterError) return answerTo(error);
    this.logger.error({ err: error }, 'A Diameter request failed');
    return answerTo(
      new DiameterError(RESULT.unableToComply, "Something went wrong. The server's log has the details."),
    );
  }
}
