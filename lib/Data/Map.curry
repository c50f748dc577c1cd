--- Finite maps with ordered keys, as balanced trees. The names are those of Haskell and
--- of Curry's package `containers`. Many clash with the Prelude's, so import it qualified:
---
---     import qualified Data.Map as Map
module Data.Map (module Curryspec.Map) where

import Prelude ()
import Curryspec.Map hiding (Set(..))
