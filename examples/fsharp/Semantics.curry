-- | The big-step semantics of core F# (figures 4 and 5). Where the paper
-- substitutes a location for a mutable variable, this binds it on the stack.
module Semantics (run) where

import Syntax

data Value = Literal Literal | Closure Name Expr Stack

data Binding
  = Value Value
  | Location Int
  | Recursive [Definition] Expr Stack -- ^ (let rec definitions in function, stack)

type Stack = [(Name, Binding)]

-- | The value at each location, from location 0 on.
type Store = [Value]

-- | The value of a well-typed program, unless that is a function.
run :: Expr -> Maybe Literal
run program = case eval program [] [] of
  (Literal l, _) -> Just l
  _              -> Nothing

eval :: Expr -> Stack -> Store -> (Value, Store)
eval expr stack store = case expr of
  Var x -> case binding x stack of
    Value v                -> (v, store)
    Location l             -> (store !! l, store)
    Recursive defs f outer -> eval f (unroll defs outer) store
  Lit l     -> (Literal l, store)
  Fun x _ e -> (Closure x e stack, store)
  Binary op a b -> case eval a stack store of
    (Literal (Number m), store1) -> case eval b stack store1 of
      (Literal (Number n), store2) -> (Literal (operate op m n), store2)
      _                            -> stuck
    _ -> stuck
  If c a b -> case eval c stack store of
    (Literal (Truth holds), store1) -> if holds then eval a stack store1 else eval b stack store1
    _                               -> stuck
  App f a -> case eval f stack store of
    (Closure x body outer, store1) -> case eval a stack store1 of
      (v, store2) -> eval body ((x, Value v) : outer) store2
    _ -> stuck
  Seq a b -> case eval a stack store of
    (_, store1) -> eval b stack store1
  Let Immutable x _ a b -> case eval a stack store of
    (v, store1) -> eval b ((x, Value v) : stack) store1
  Let Mutable x _ a b -> case eval a stack store of
    (v, store1) -> eval b ((x, Location (length store1)) : stack) (store1 ++ [v])
  LetRec defs e -> eval e (unroll defs stack) store
  Assign x e -> case (binding x stack, eval e stack store) of
    (Location l, (v, store1)) -> (v, replace l v store1)
    _                         -> stuck

binding :: Name -> Stack -> Binding
binding _ []              = stuck
binding x ((y, b) : rest) = if x == y then b else binding x rest

-- | Binds the functions of a let rec (definition 1).
unroll :: [Definition] -> Stack -> Stack
unroll defs stack = [(f, Recursive defs body stack) | Definition f _ body <- defs] ++ stack

replace :: Int -> a -> [a] -> [a]
replace _ _   []       = stuck
replace i new (x : xs) = if i == 0 then new : xs else x : replace (i - 1) new xs
