-- One language under three interpreters: lazy, in a state monad, and in IO.
-- gone: N V Add Mul Le Assign Seq If While Print Skip
module Imperative (main) where

import Data.Maybe (fromJust)

data Expr = N Int | V String | Add Expr Expr | Mul Expr Expr | Le Expr Expr
data Stmt = Assign String Expr | Seq Stmt Stmt | If Expr Stmt Stmt | While Expr Stmt | Print Expr | Skip

eval (N n)     _   = n
eval (V x)     env = fromJust (lookup x env)
eval (Add a b) env = eval a env + eval b env
eval (Mul a b) env = eval a env * eval b env
eval (Le a b)  env = if eval a env <= eval b env then 1 else 0

update x v []             = [(x, v)]
update x v ((y, w) : env) = if x == y then (x, v) : env else (y, w) : update x v env

exec Skip         env = env
exec (Assign x e) env = update x (eval e env) env
exec (Seq a b)    env = exec b (exec a env)
exec (If c a b)   env = if eval c env /= 0 then exec a env else exec b env
exec (While c b)  env = if eval c env /= 0 then exec (While c b) (exec b env) else env

count x limit body = Assign x (N 1) `Seq` While (Le (V x) limit) (body `Seq` Assign x (Add (V x) (N 1)))

nested = Assign "s" (N 0) `Seq` count "i" (V "n") (count "j" (V "i") step)
 where step = If (Le (V "j") (N 5)) (Assign "s" (Add (V "s") (V "j"))) (Assign "s" (Mul (V "s") (N 2)))

lazily :: Int -> Int
lazily n = PEVAL (eval (V "s") (exec nested [("n", n)]))

newtype State a = State ([(String, Int)] -> (a, [(String, Int)]))

runState (State f) = f

instance Functor State where
  fmap f m = m >>= return . f

instance Applicative State where
  pure x = State (\s -> (x, s))
  (<*>)  = ap

instance Monad State where
  m >>= k = State (\s -> case runState m s of (a, s') -> runState (k a) s')

value e = State (\s -> (eval e s, s))

perform Skip            = return ()
perform (Assign x e)    = value e >>= \v -> State (\s -> v `seq` ((), update x v s))
perform (Seq a b)       = perform a >> perform b
perform (If c a b)      = value c >>= \v -> if v /= 0 then perform a else perform b
perform w@(While c b)   = value c >>= \v -> when (v /= 0) (perform b >> perform w)
 where when c' m = if c' then m else return ()

monadically :: Int -> Int
monadically n = PEVAL (fst (runState (perform nested >> value (V "s")) [("n", n)]))

act (Print e)     env = print (eval e env) >> return env
act (Assign x e)  env = return (update x (eval e env) env)
act (Seq a b)     env = act a env >>= act b
act w@(While c b) env = if eval c env /= 0 then act b env >>= act w else return env

squares :: Int -> IO ()
squares n = PEVAL (act (count "i" (V "n") (Print (Mul (V "i") (V "i")))) [("n", n)] >> return ())

main = print (lazily 8, monadically 8) >> squares 4
