import { type ReactNode, memo } from 'react';

/** `source` is the text of a Fluent icon. As an image or a mask, each would be a document of its own to load and paint. */
export const Icon = memo(function Icon({ source, className = '' }: { source: string; className?: string }): ReactNode {
  const size = Number(/width="(\d+)"/.exec(source)?.[1]);
  const margin = (size - 16) / 2;
  return (
    <svg className={`icon ${className}`} viewBox={`${margin} ${margin} 16 16`} aria-hidden>
      {Array.from(source.matchAll(/ d="([^"]+)"/g), ([, outline], index) => (
        <path key={index} d={outline} />
      ))}
    </svg>
  );
});
