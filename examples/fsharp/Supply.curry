-- | A monad that makes fresh names and collects output.
module Supply (Supply, runSupply, fresh, emit, collect) where

newtype Supply w a = Supply (Int -> (a, [w], Int))

from :: Int -> Supply w a -> (a, [w], Int)
from n (Supply m) = m n

runSupply :: Supply w a -> (a, [w])
runSupply m = case from 1 m of (x, output, _) -> (x, output)

instance Functor (Supply w) where
  fmap f m = m >>= return . f

instance Applicative (Supply w) where
  pure x  = Supply (\n -> (x, [], n))
  m <*> k = m >>= \f -> fmap f k

instance Monad (Supply w) where
  m >>= f = Supply $ \n -> case from n m of
    (x, first, n1) -> case from n1 (f x) of
      (y, second, n2) -> (y, first ++ second, n2)

-- | The stem with a number that no other name has.
fresh :: String -> Supply w String
fresh stem = Supply (\n -> (stem ++ "_" ++ show n, [], n + 1))

emit :: w -> Supply w ()
emit item = Supply (\n -> ((), [item], n))

-- | Returns the output of a computation instead of emitting it.
collect :: Supply w a -> Supply w (a, [w])
collect m = Supply (\n -> case from n m of (x, output, n1) -> ((x, output), [], n1))
