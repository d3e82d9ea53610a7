import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button as AriaButton, type ButtonProps } from 'react-aria-components';
import { Link } from 'react-router';

interface Look {
  readonly look?: 'primary' | 'secondary' | 'quiet' | 'danger';
  readonly icon?: LucideIcon;
  readonly children?: ReactNode;
}

/** React Aria's own pending state leaves a label behind that points at a button which is gone. */
export function Button(props: Look & ButtonProps) {
  const { look = 'secondary', icon: Icon, isPending, onPress, children, ...rest } = props;
  return (
    <AriaButton
      {...rest}
      className={`button ${look}`}
      aria-disabled={isPending}
      onPress={isPending ? undefined : onPress}
    >
      {isPending ? <LoaderCircle className="spinning" /> : Icon && <Icon />}
      {children}
    </AriaButton>
  );
}

export function ButtonLink({
  look = 'secondary',
  icon: Icon,
  children,
  to,
}: Look & { to: string }) {
  return (
    <Link to={to} className={`button ${look}`}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}

interface DownloadProps extends Look {
  readonly href: string;
  readonly name?: string;
  readonly describedBy?: string;
}

/** The browser saves it as it arrives, so it may be of any size. */
export function DownloadLink(props: DownloadProps) {
  const { look = 'secondary', icon: Icon, href, name = '', describedBy, children } = props;
  return (
    <a href={href} download={name} aria-describedby={describedBy} className={`button ${look}`}>
      {Icon && <Icon />}
      {children}
    </a>
  );
}
