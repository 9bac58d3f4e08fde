/** A quarter of Excel's 5 MB limit, since sizes are estimates and text may take three bytes a character. */
const BYTES_PER_REQUEST = 1_250_000;

/** Roughly how many bytes one call or property adds to a request. */
export const ACTION_BYTES = 300;

/**
 * Queues calls to Excel and sends them whenever a request is full, so the round trips depend only on the data's size.
 */
export class RequestQueue {
  private bytes = 0;

  constructor(private readonly context: Excel.RequestContext) {}

  async add(bytes: number, enqueue: () => void): Promise<void> {
    if (this.bytes > 0 && this.bytes + bytes > BYTES_PER_REQUEST) await this.send();
    enqueue();
    this.bytes += bytes;
  }

  async send(): Promise<void> {
    this.bytes = 0;
    await this.context.sync();
  }
}
