import './values.css';
import { type ImgHTMLAttributes, type ReactNode, useLayoutEffect, useRef } from 'react';

/** Shows a picture file, and lets go of it and its bitmap on leaving the page. */
export function PictureImage({ file, ...rest }: { file: Blob } & ImgHTMLAttributes<HTMLImageElement>): ReactNode {
  const element = useRef<HTMLImageElement>(null);
  useLayoutEffect(() => {
    const image = element.current;
    if (!image) return;
    const url = URL.createObjectURL(file);
    image.src = url;
    return () => {
      image.removeAttribute('src');
      URL.revokeObjectURL(url);
    };
  }, [file]);
  return <img ref={element} decoding="async" draggable={false} {...rest} />;
}
