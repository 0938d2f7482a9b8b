import type { ReactNode } from 'react';

/** `source` is the URL of an SVG, which is drawn in the colour of the text. */
export function Icon({ source, className = '' }: { source: string; className?: string }): ReactNode {
  const image = `url("${source}")`;
  return <span className={`icon ${className}`} style={{ WebkitMaskImage: image, maskImage: image }} aria-hidden />;
}
