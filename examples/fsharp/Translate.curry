-- | The translation of core F# to the intermediate language (section 4.2).
--
-- Nested lets become one block, in which a definition is in scope before its
-- place too. The paper renames a variable where that would capture another
-- (figure 12). This renames all of them, which also keeps them apart from the
-- keywords of the target languages.
module Translate (translate) where

import qualified IL
import Supply
import Syntax

-- | The variables in scope, each with its new name: the paper's I and M.
type Context = [(Name, (Access, Name))]

-- | It emits the definitions of code, which go to the top of the program.
type Translation a = Supply IL.Statement a

-- | Translates a well-typed program.
translate :: Expr -> IL.Block
translate program = case runSupply (block [] program) of (body, codes) -> codes ++ body

-- | Definition 9, (sq) and (bl).
block :: Context -> Expr -> Translation IL.Block
block context expr = case expr of
  Var x              -> single (return (IL.Var (renamed x)))
  Lit l              -> single (return (IL.Lit l))
  Fun x _ e          -> single $ do
    x' <- fresh x
    IL.Fun x' <$> block ((x, (Immutable, x')) : filter ((== Immutable) . fst . snd) context) e
  Binary op a b      -> single (IL.Binary op <$> expression context a <*> expression context b)
  App f a            -> single (IL.App <$> expression context f <*> expression context a)
  If c a b           -> single (IL.If <$> expression context c <*> block context a <*> block context b)
  Seq a b            -> (++) <$> block context a <*> block context b
  Let access x _ a b -> do
    x' <- fresh x
    a' <- expression context a
    (IL.Def x' a' :) <$> block ((x, (access, x')) : context) b
  LetRec defs e      -> do
    let names = [f | Definition f _ _ <- defs]
    names' <- mapM fresh names
    let inner = [(f, (Immutable, f')) | (f, f') <- zip names names'] ++ context
    bodies <- mapM (expression inner) [body | Definition _ _ body <- defs]
    (zipWith IL.Def names' bodies ++) <$> block inner e
  Assign x e         -> (\e' -> [IL.Assign (renamed x) e']) <$> expression context e
 where
  single    = fmap (\e -> [IL.Do e])
  renamed x = maybe stuck snd (lookup x context)

-- | Definition 9 (ex): a sequence that stands for an expression is moved out as
-- code, and run in its place (definition 8).
expression :: Context -> Expr -> Translation IL.Expr
expression context expr = block context expr >>= \statements -> case statements of
  [IL.Do e] -> return e
  _         -> do
    z <- fresh "code"
    emit (IL.Def z (IL.Code statements (those Mutable) (those Immutable)))
    return (IL.Exc (IL.Var z) (those Mutable) (map IL.Var (those Immutable)))
 where those access = reverse [x | (_, (a, x)) <- context, a == access]
