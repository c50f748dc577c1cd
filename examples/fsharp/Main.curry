-- | The command line: checks a core F# program, and then runs or translates it.
module Main (main) where

import System.Environment (getArgs)
import System.IO (hPutStrLn, stderr)
import System.Process (exitWith)

import qualified IL
import Parser
import qualified Semantics
import Syntax
import Targets
import Translate
import Typing

commands :: [(String, Expr -> Type -> String)]
commands =
  [ ("type",       \_ t -> showType t ++ "\n")
  , ("run",        \e _ -> maybe "<fun>" showLiteral (Semantics.run e) ++ "\n")
  , ("run-il",     \e t -> case t of
                             Arrow _ _ -> "<fun>\n"
                             _         -> showLiteral (IL.run (translate e)) ++ "\n")
  , ("javascript", \e _ -> script javaScript (translate e))
  , ("python",     \e _ -> script python (translate e))
  ]

main :: IO ()
main = getArgs >>= \args -> case args of
  [name, file] -> maybe usage (process file) (lookup name commands)
  _            -> usage

process :: FilePath -> (Expr -> Type -> String) -> IO ()
process file command = do
  text <- readFile file
  case parse text >>= \e -> command e <$> typeOf e of
    Right result -> putStr result
    Left message -> stop (file ++ ": " ++ message)

usage :: IO ()
usage = stop ("arguments: COMMAND FILE, where COMMAND is one of: " ++ unwords (map fst commands))

stop :: String -> IO ()
stop message = hPutStrLn stderr message >> exitWith 1
