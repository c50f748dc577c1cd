-- | The semantics on capsules (section 3.1). A state is a term and one
-- environment; an application renames its parameter to a fresh variable.
module Capsules (Environment, eval, run) where

import Syntax

-- | Maps variables to irreducible terms: constants and abstractions.
type Environment = [(Name, Expr)]

eval :: Expr -> Environment -> (Expr, Environment)
eval expr env = case expr of
  Var x      -> (env `at` x, env)
  Con _      -> (expr, env)
  Lam _ _    -> (expr, env)
  App d e    -> case eval d env of
    (f, env1) -> case eval e env1 of
      (j, env2) -> call f j env2
  Assign x e -> case eval e env of
    (j, env1) -> (Con Unit, update x j env1)
  Seq d e    -> case eval d env of
    (_, env1) -> eval e env1
  If b d e   -> case eval b env of
    (Con (Truth holds), env1) -> if holds then eval d env1 else eval e env1
    _                         -> stuck
  While b e  -> case eval b env of
    (Con (Truth holds), env1)
      | holds     -> case eval e env1 of (_, env2) -> eval expr env2
      | otherwise -> (Con Unit, env1)
    _ -> stuck

call :: Expr -> Expr -> Environment -> (Expr, Environment)
call i j env = case (i, j) of
  (Con f, Con c) -> (Con (delta f c), env)
  (Lam x a, _)   -> eval (rename (\z -> if z == x then y else z) a) ((y, j) : env)
  _              -> stuck
 where y = Fresh (length env)

-- | The value of a closed program of type int.
run :: Expr -> Int
run program = case eval program [] of
  (Con (Number n), _) -> n
  _                   -> stuck
