-- | The semantics on closures (section 3.2). An environment maps variables to
-- locations, and a store maps locations to values.
module Closures (Location, Environment, Store, Value (..), eval, run) where

import Syntax

type Location    = Int
type Environment = [(Name, Location)]
type Store       = [(Location, Value)]

data Value = Constant Constant | Closure Name Expr Environment

eval :: Expr -> Environment -> Store -> (Value, Store)
eval expr env store = case expr of
  Var x      -> (store `at` (env `at` x), store)
  Con c      -> (Constant c, store)
  Lam x e    -> (Closure x e env, store)
  App d e    -> case eval d env store of
    (f, store1) -> case eval e env store1 of
      (v, store2) -> call f v store2
  Assign x e -> case eval e env store of
    (v, store1) -> (Constant Unit, update (env `at` x) v store1)
  Seq d e    -> case eval d env store of
    (_, store1) -> eval e env store1
  If b d e   -> case eval b env store of
    (Constant (Truth holds), store1) -> if holds then eval d env store1 else eval e env store1
    _                                -> stuck
  While b e  -> case eval b env store of
    (Constant (Truth holds), store1)
      | holds     -> case eval e env store1 of (_, store2) -> eval expr env store2
      | otherwise -> (Constant Unit, store1)
    _ -> stuck

call :: Value -> Value -> Store -> (Value, Store)
call u v store = case (u, v) of
  (Constant f, Constant c) -> (Constant (delta f c), store)
  (Closure x a env, _)     -> eval a ((x, l) : env) ((l, v) : store)
  _                        -> stuck
 where l = length store

-- | The value of a closed program of type int.
run :: Expr -> Int
run program = case eval program [] [] of
  (Constant (Number n), _) -> n
  _                        -> stuck
