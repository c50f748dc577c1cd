-- Interpreters of recursive functions: with named definitions, and with closures.
-- gone: Number Variable Operate IfZero Call Apply Fix Closure
module Functional (main) where

import Data.Maybe (fromJust)

data Term
  = Number Int
  | Variable String
  | Operate Char Term Term
  | IfZero Term Term Term
  | Call String [Term]
  | Apply Term Term
  | Fix String String Term

operator c = fromJust (lookup c [('+', (+)), ('-', (-)), ('*', (*))])

first _    _   (Number n)      = n
first _    env (Variable x)    = fromJust (lookup x env)
first defs env (Operate o a b) = operator o (first defs env a) (first defs env b)
first defs env (IfZero c a b)  = first defs env (if first defs env c == 0 then a else b)
first defs env (Call f args)   = first defs (zip params (map (first defs env) args)) body
 where (params, body) = fromJust (lookup f defs)

less x = Operate '-' (Variable x) (Number 1)

ackermann :: Int -> Int -> Int
ackermann a b = PEVAL (first [("ack", (["m", "n"], body))] [("a", a), ("b", b)] (Call "ack" [Variable "a", Variable "b"]))
 where
  body = IfZero (Variable "m") (Operate '+' (Variable "n") (Number 1))
           (Call "ack" [less "m", IfZero (Variable "n") (Number 1) (Call "ack" [Variable "m", less "n"])])

data Value = Scalar Int | Closure String String Term [(String, Value)]

higher _   (Number n)      = Scalar n
higher env (Variable x)    = fromJust (lookup x env)
higher env (Operate o a b) = Scalar $! operator o (number (higher env a)) (number (higher env b))
higher env (IfZero c a b)  = higher env (if number (higher env c) == 0 then a else b)
higher env (Fix f x body)  = Closure f x body env
higher env (Apply f a)     = case higher env f of
  self@(Closure g x body outer) -> let v = higher env a in v `seq` higher ((x, v) : (g, self) : outer) body

number (Scalar n) = n

factorial :: Int -> Int
factorial n = PEVAL (number (higher [("n", Scalar n)] (Apply (Fix "f" "x" body) (Variable "n"))))
 where body = IfZero (Variable "x") (Number 1) (Operate '*' (Variable "x") (Apply (Variable "f") (less "x")))

main = print (ackermann 2 3, factorial 10)
