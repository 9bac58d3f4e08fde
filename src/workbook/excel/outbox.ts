/** A quarter of Excel's 5 MB limit, since sizes are estimates and text may take three bytes a character. */
const BYTES_PER_REQUEST = 1_250_000;

/** What one call or property costs in a request, about. */
export const ACTION_BYTES = 300;

/** Queues work for Excel, and sends it whenever a request is full. Round trips then follow the data's size. */
export class Outbox {
  private bytes = 0;

  constructor(private readonly context: Excel.RequestContext) {}

  async add(bytes: number, queue: () => void): Promise<void> {
    if (this.bytes > 0 && this.bytes + bytes > BYTES_PER_REQUEST) await this.send();
    queue();
    this.bytes += bytes;
  }

  async send(): Promise<void> {
    this.bytes = 0;
    await this.context.sync();
  }
}
