--- Encapsulated search as an action. It works on a copy of the expression, and
--- so captures the choices in shared parts too.
module Control.Search.AllValues (getAllValues, getOneValue, getAllFailures) where

import Control.Search.Unsafe (allValues, isFail, oneValue)

-- Each search starts when its action is run, so later bindings do not reach it.

--- The normal forms of an expression, depth-first. All but the first are
--- computed on demand.
getAllValues :: a -> IO [a]
getAllValues x = return () >>= \_ -> return $! allValues x

--- The first value, if there is one.
getOneValue :: a -> IO (Maybe a)
getOneValue x = return () >>= \_ -> return $! oneValue x

--- The values of an expression for which a constraint cannot be solved.
getAllFailures :: a -> (a -> Bool) -> IO [a]
getAllFailures x constraint = fmap (filter (\v -> isFail (solve (constraint v)))) (getAllValues x)
