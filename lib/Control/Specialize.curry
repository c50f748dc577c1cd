--- Hints for the specializer. At run time both are the identity.
---
--- The Prelude has an `unknown` too. For other Curry systems, hide that one, or import this module qualified.
module Control.Specialize ( known, unknown ) where

import Prelude hiding ( unknown )

--- The argument is evaluated while specializing, and never generalized: each of
--- its values gets code of its own. If it is not known there, or has too many
--- values, the mark gets a warning.
known :: a -> a
known x = x

--- The argument is treated as a parameter: nothing is unrolled or copied for its
--- value, and there is no warning if it is interpreted at run time.
unknown :: a -> a
unknown x = x
