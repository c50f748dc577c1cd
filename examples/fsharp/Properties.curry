-- | The paper's remarks on its two languages, as tests.
module Properties where

import Test.Prop

import qualified IL
import Parser
import Syntax
import Typing

typed :: String -> Either String Type
typed text = parse text >>= typeOf

functionsMayHaveTheirOwnMutables :: Prop
functionsMayHaveTheirOwnMutables =
  typed "fun x : int -> let mutable y : int = x in y <- y + 1, y < 2" -=- Right (Arrow IntType BoolType)

functionsCaptureNoMutables :: Prop
functionsCaptureNoMutables =
  typed "let mutable y : int = 0 in fun x : int -> y"
    -=- Left "a function uses the mutable variable y from outside"

onlyMutablesAreAssigned :: Prop
onlyMutablesAreAssigned = typed "let y : int = 0 in y <- 1" -=- Left "y is not mutable"

branchesAgree :: Prop
branchesAgree = typed "if true then 1 else false" -=- Left "expected int, found bool"

-- * Section 3.2: a definition is in scope in its whole block

number :: Int -> IL.Expr
number = IL.Lit . Number

defineF, callF :: IL.Statement
defineF = IL.Def "f" (IL.Fun "y" [IL.Do (IL.Var "x")])
callF   = IL.Do (IL.App (IL.Var "f") (number 2))

-- | { def x = 7; if 3 < x then inner else { 4 } }
nested :: IL.Block -> IL.Block
nested inner =
  [IL.Def "x" (number 7), IL.Do (IL.If (IL.Binary Less (number 3) (IL.Var "x")) inner [IL.Do (number 4)])]

useMayPrecedeDefinition :: Prop
useMayPrecedeDefinition = IL.run [defineF, IL.Def "x" (number 5), callF] -=- Number 5

readingMustNot :: Prop
readingMustNot = failing (IL.run (nested [defineF, callF, IL.Def "x" (number 5), IL.Do (number 3)]))

outerDefinitionShows :: Prop
outerDefinitionShows = IL.run (nested [defineF, callF]) -=- Number 7
