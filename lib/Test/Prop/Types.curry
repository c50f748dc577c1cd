--- What properties are made of.
module Test.Prop.Types (PropIO(..), Prop(..), Test(..), Result(..)) where

--- A test with effects. Given whether to be quiet and its name, it returns why
--- it does not hold, or `Nothing`.
data PropIO = PropIO (Bool -> String -> IO (Maybe String))

--- The tests of a property, of which there may be infinitely many.
data Prop = Prop [Test]

--- An outcome, with the arguments that led to it and its labels.
data Test = Test Result [String] [String]

--- A test is discarded, holds, or is false for the values shown; or the
--- comparison of those values has several results.
data Result = Undef | Ok | Falsified [String] | Ambigious [Bool] [String]
