import { randomUUID } from 'node:crypto';
import { RowglassError } from '../../../shared/errors';

export interface Resource {
  close(): Promise<void>;
}

/** Everything that one window holds in the main process, each with one owner. Closing flows from owner to owned. */
export class Handles {
  private readonly entries = new Map<string, { resource: Resource; owner: string | undefined }>();
  private readonly closing = new Set<Promise<void>>();
  private closed = false;

  /** A resource whose owner was closed in the meantime is closed at once. */
  add(resource: Resource, owner?: string, handle: string = randomUUID()): string {
    if (this.closed || (owner !== undefined && !this.entries.has(owner))) {
      this.track(resource.close()).catch(() => undefined);
      throw gone();
    }
    this.entries.set(handle, { resource, owner });
    return handle;
  }

  find<Kind extends Resource>(handle: string, kind: { prototype: Kind }): Kind | undefined {
    const resource = this.entries.get(handle)?.resource;
    return resource && Object.prototype.isPrototypeOf.call(kind.prototype, resource) ? (resource as Kind) : undefined;
  }

  get<Kind extends Resource>(handle: string, kind: { prototype: Kind }): Kind {
    const resource = this.find(handle, kind);
    if (!resource) throw gone();
    return resource;
  }

  /** Harmless to repeat. */
  async close(handle: string): Promise<void> {
    const entry = this.entries.get(handle);
    if (!entry) return;
    this.entries.delete(handle);
    const owned = [...this.entries].filter(([, { owner }]) => owner === handle).map(([child]) => this.close(child));
    await this.track(Promise.allSettled(owned).then(() => entry.resource.close()));
  }

  async closeAll(): Promise<void> {
    this.closed = true;
    await Promise.allSettled([...this.entries.keys()].map((handle) => this.close(handle)));
    await Promise.allSettled(this.closing);
  }

  private track(closing: Promise<void>): Promise<void> {
    this.closing.add(closing);
    return closing.finally(() => this.closing.delete(closing));
  }
}

function gone(): RowglassError {
  return new RowglassError('cancelled', 'The database or result has been closed. Open it again.');
}
