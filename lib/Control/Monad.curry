--- Loops and other ways to combine actions.
module Control.Monad
  ( Functor(..), Applicative(..), Monad(..)
  , (>=>), (<=<), join, void, liftM3, when, unless, forever
  , forM, forM_, filterM, mapAndUnzipM, zipWithM, zipWithM_
  , foldM, foldM_, replicateM, replicateM_
  ) where

import Control.Applicative (sequenceA, sequenceA_, when)

infixr 1 <=<, >=>

--- Composition of functions with effects, from left to right.
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> (a -> m c)
(>=>) f g x = f x >>= g

--- Composition of functions with effects, from right to left.
(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> (a -> m c)
(<=<) g f x = f x >>= g

--- Runs an action, and then the action that it returns.
join :: Monad m => m (m a) -> m a
join m = m >>= id

--- Drops the result.
void :: Functor f => f a -> f ()
void m = () <$ m

liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f l m n = l >>= \x -> m >>= \y -> n >>= \z -> return (f x y z)

--- The action if the condition does not hold, and otherwise nothing.
unless :: Applicative f => Bool -> f () -> f ()
unless condition action = if condition then pure () else action

--- Repeats an action without end.
forever :: Applicative f => f a -> f b
forever m = let again = m *> again in again

--- `mapM` with the list first.
forM :: Monad m => [a] -> (a -> m b) -> m [b]
forM xs f = mapM f xs

forM_ :: Monad m => [a] -> (a -> m _) -> m ()
forM_ xs f = mapM_ f xs

--- `filter` with a test that has effects.
filterM :: Applicative m => (a -> m Bool) -> [a] -> m [a]
filterM _ []       = pure []
filterM p (x : xs) = liftA2 (\keep rest -> if keep then x : rest else rest) (p x) (filterM p xs)

mapAndUnzipM :: Applicative m => (a -> m (b, c)) -> [a] -> m ([b], [c])
mapAndUnzipM f xs = fmap unzip (sequenceA (map f xs))

zipWithM :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

zipWithM_ :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m ()
zipWithM_ f xs ys = sequenceA_ (zipWith f xs ys)

--- `foldl` with a step that has effects.
foldM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldM _ z []       = return z
foldM f z (x : xs) = f z x >>= \next -> foldM f next xs

foldM_ :: Monad m => (b -> a -> m b) -> b -> [a] -> m ()
foldM_ f z xs = foldM f z xs >> return ()

--- Runs an action so many times, and collects the results.
replicateM :: Applicative m => Int -> m a -> m [a]
replicateM n m = if n <= 0 then pure [] else liftA2 (:) m (replicateM (n - 1) m)

replicateM_ :: Applicative m => Int -> m a -> m ()
replicateM_ n m = if n <= 0 then pure () else m *> replicateM_ (n - 1) m
